// An aquifer seen from above, in metres: a river along x = 0, and a well 100 m from it.
// Mesh it with:  gmsh -2 fissured-rock.geo
SetFactory("OpenCASCADE");

Rectangle(1) = {0, -200, 0, 400, 400};
Disk(2) = {100, 0, 0, 1};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };

Physical Surface("rock") = {3};
Physical Curve("river") = Curve In BoundingBox{-1, -201, -1, 1, 201, 1};
Physical Curve("well") = Curve In BoundingBox{98, -2, -1, 102, 2, 1};

// Cells grow with the distance from the well.
Field[1] = MathEval;
Field[1].F = "Min(20, 0.16 * Sqrt((x - 100)^2 + y^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
