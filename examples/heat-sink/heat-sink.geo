// A finned aluminium heat sink with a copper slug in its base. Lengths are in millimetres.
// After a change, mesh it again:  gmsh -3 heat-sink.geo
SetFactory("OpenCASCADE");

side = 40;  base = 6;                       // the base plate
fins = 7;   thickness = 2;  height = 24;    // the fins
slug = 12;                                  // radius of the slug
chip = 14;                                  // side of the heated square under it

Box(1) = {-side/2, -side/2, 0, side, side, base};
For i In {0 : fins - 1}
  Box(2 + i) = {-side/2 + i * (side - thickness) / (fins - 1), -side/2, base, thickness, side, height};
EndFor
BooleanUnion(100) = { Volume{1}; Delete; }{ Volume{2 : fins + 1}; Delete; };
Cylinder(101) = {0, 0, 0, 0, 0, base - 2, slug};
Rectangle(1000) = {-chip/2, -chip/2, 0, chip, chip};

// Makes the parts share their faces, so that heat can cross from one to the next.
BooleanFragments{ Volume{100, 101}; Delete; }{ Surface{1000}; Delete; }

// The case file refers to these names. Parts are picked by where they lie, which survives a change of the sizes above.
e = 0.01;
copper() = Volume In BoundingBox{-slug - e, -slug - e, -e, slug + e, slug + e, base};
aluminium() = Volume{:};
aluminium() -= copper();
heated() = Surface In BoundingBox{-chip/2 - e, -chip/2 - e, -e, chip/2 + e, chip/2 + e, e};
cooled() = Abs(CombinedBoundary{ Volume{:}; });
cooled() -= Surface In BoundingBox{-side, -side, -e, side, side, e};

Physical Volume("copper") = copper();
Physical Volume("aluminium") = aluminium();
Physical Surface("chip") = heated();
Physical Surface("air") = cooled();

// Cells are smallest near the chip, where the temperature varies fastest.
Field[1] = MathEval;
Field[1].F = "Min(1.9, 0.6 + 0.055 * Sqrt(x^2 + y^2 + 4 * z^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
