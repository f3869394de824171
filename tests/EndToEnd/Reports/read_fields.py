"""Prints as JSON what VTK's own reader finds in each frame that a fields.pvd lists."""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

Tuples = list[tuple[float, ...]]


def tuples(array: Any) -> Tuples:
    return [array.GetTuple(i) for i in range(array.GetNumberOfTuples())]


def arrays(data: vtkDataSetAttributes) -> dict[str, Tuples]:
    return {data.GetArrayName(i): tuples(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}


def filtered(algorithm: Any, grid: Any) -> Any:
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def read_frame(path: Path, time: float) -> dict[str, Any]:
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    sizes = filtered(vtkCellSizeFilter(), grid).GetCellData()
    return {
        "Time": time,
        "Points": tuples(grid.GetPoints().GetData()),
        "Centres": tuples(filtered(vtkCellCenters(), grid).GetPoints().GetData()),
        "Types": [grid.GetCellType(i) for i in range(grid.GetNumberOfCells())],
        "Sizes": [size for (size,) in tuples(sizes.GetArray(["Length", "Area", "Volume"][grid.GetCell(0).GetCellDimension() - 1]))],
        "PointData": arrays(grid.GetPointData()),
        "CellData": arrays(grid.GetCellData()),
    }


if __name__ == "__main__":
    listing = Path(sys.argv[1])
    frames = ElementTree.parse(listing).iter("DataSet")
    json.dump([read_frame(listing.parent / frame.attrib["file"], float(frame.attrib["timestep"])) for frame in frames], sys.stdout)
