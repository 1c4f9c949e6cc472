"""Draws the pictures in these pages from a build's assembly.glb.

    python docs/pictures.py OUT_FOLDER picture.png --cut half --level

With no screen, VTK needs a software renderer: on Debian, libosmesa6.
"""

import argparse
import os
import re
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image, ImageChops

from shaftwright.geometry.frames import transformed, turn
from shaftwright.geometry.meshing import to_manifold
from shaftwright.geometry.parts import Mesh

if not os.environ.get("DISPLAY"):
    os.environ.setdefault("VTK_DEFAULT_OPENGL_WINDOW", "vtkOSOpenGLRenderWindow")

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkFeatureEdges, vtkPolyDataNormals

FROM_GLTF = turn("x", np.pi / 2) @ np.diag([1e3, 1e3, 1e3, 1])
SUPERSAMPLING = 2


def bodies(options: argparse.Namespace) -> list[tuple[Mesh, list[float]]]:
    scene, found = trimesh.load_scene(options.folder / "assembly.glb", process=False), []
    for node in scene.graph.nodes_geometry:
        if not re.search(options.only, node) or (options.hide and re.search(options.hide, node)):
            continue
        matrix, name = scene.graph[node]
        shape = scene.geometry[name]
        mesh = Mesh(transformed(np.array(shape.vertices), FROM_GLTF @ matrix), np.array(shape.faces))
        if options.cut and re.search(options.cut_only, node):
            solid = to_manifold(mesh)
            normal = np.eye(3)["xyz".index(options.normal)] * (-1 if options.normal == "z" else 1)
            kept, removed = solid.split_by_plane(tuple(normal), options.at * normal.sum() + 1e-4)
            if options.cut == "quarter":
                kept += removed.trim_by_plane((-1, 0, 0), 1e-4)
            cut = kept.to_mesh64()
            mesh = Mesh(np.array(cut.vert_properties[:, :3]), np.array(cut.tri_verts, dtype=np.int64))
        if len(mesh.faces):
            found.append(
                (mesh, [(channel / 255) ** (1 / 2.2) for channel in shape.visual.material.baseColorFactor[:3]])
            )
    return found


def actors(mesh: Mesh, colour: list[float]) -> list[rendering.vtkActor]:
    """The shaded surface, and its sharp edges."""
    points, cells, data = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk(mesh.vertices, deep=True))
    cells.SetData(3, numpy_to_vtkIdTypeArray(mesh.faces.astype(np.int64).ravel(), deep=True))
    data.SetPoints(points)
    data.SetPolys(cells)
    surface = vtkPolyDataNormals(feature_angle=35, consistency=False)
    edges = vtkFeatureEdges(feature_angle=35, boundary_edges=False, non_manifold_edges=False, coloring=False)
    found = []
    for source, tint in ((surface, colour), (edges, [0.3 * channel for channel in colour])):
        source.SetInputData(data)
        mapper = rendering.vtkPolyDataMapper(input_connection=source.GetOutputPort(), scalar_visibility=False)
        found.append(actor := rendering.vtkActor(mapper=mapper))
        look = actor.GetProperty()
        look.SetColor(*tint)
        look.SetAmbient(0.22)
        look.SetLineWidth(SUPERSAMPLING)
    return found


def draw(options: argparse.Namespace) -> None:
    renderer = rendering.vtkRenderer(background=(1, 1, 1))
    rendering.vtkLightKit().AddLightsToRenderer(renderer)
    rendering.vtkMapper.SetResolveCoincidentTopologyToPolygonOffset()
    found = bodies(options)
    for body in found:
        for actor in actors(*body):
            renderer.AddActor(actor)

    toward = np.array(options.look) / np.linalg.norm(options.look)
    up = np.eye(3)["xyz".index(options.up or ("x" if options.level else "z"))]
    right = np.cross(up, toward) / np.linalg.norm(np.cross(up, toward))
    frame = np.stack([right, np.cross(toward, right), toward])
    seen = np.concatenate([mesh.vertices for mesh, _ in found]) @ frame.T
    span = np.ptp(seen, axis=0)
    centre = options.focus or (seen.min(axis=0) + span / 2) @ frame
    width, height = options.width, round(options.width * 0.75)
    camera = renderer.GetActiveCamera()
    camera.ParallelProjectionOn()
    camera.SetFocalPoint(*centre)
    camera.SetPosition(*(centre + toward * 2 * span.max()))
    camera.SetViewUp(*up)
    camera.SetParallelScale(0.52 * max(span[1], span[0] * height / width) / options.zoom)
    renderer.ResetCameraClippingRange()

    window = rendering.vtkRenderWindow(off_screen_rendering=True, multi_samples=0)
    window.SetSize(width * SUPERSAMPLING, height * SUPERSAMPLING)
    window.AddRenderer(renderer)
    window.Render()
    grab = rendering.vtkWindowToImageFilter(input=window)
    grab.Update()
    pixels = vtk_to_numpy(grab.GetOutput().GetPointData().GetScalars()).reshape(height * SUPERSAMPLING, -1, 3)
    image = Image.fromarray(pixels[::-1]).reduce(SUPERSAMPLING)
    image.crop(ImageChops.invert(image).getbbox()).quantize(256, dither=Image.Dither.NONE).save(options.picture)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="what `shaftwright build` wrote")
    parser.add_argument("picture", type=Path)
    parser.add_argument("--cut", choices=["half", "quarter"], help="take away y < 0, or only its x > 0 half")
    parser.add_argument("--normal", choices="xyz", default="y", help="cut across this axis instead")
    parser.add_argument("--at", type=float, default=0, help="where on that axis")
    parser.add_argument("--cut-only", default="", metavar="REGEX", help="cut only these placements")
    parser.add_argument("--only", default="", metavar="REGEX", help="draw only these placements")
    parser.add_argument("--hide", default="", metavar="REGEX", help="leave these out")
    parser.add_argument("--look", type=float, nargs=3, default=(0.45, -1, 0.4), help="the direction to the eye")
    parser.add_argument("--level", action="store_true", help="lay the z axis across the page")
    parser.add_argument("--up", choices="xyz")
    parser.add_argument("--focus", type=float, nargs=3, help="the point at the picture's centre")
    parser.add_argument("--zoom", type=float, default=1)
    parser.add_argument("--width", type=int, default=1100)
    draw(parser.parse_args())
