"""report.html: the calculation, the model and the measurements on one page that needs no network."""

__all__: list[str] = []
