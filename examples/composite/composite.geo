// One cell of a square array of fibres, in micrometres.  Mesh it with:  gmsh -2 composite.geo
SetFactory("OpenCASCADE");
pitch = 16;
radius = 5;
Rectangle(1) = {0, 0, 0, pitch, pitch};
Disk(2) = {pitch / 2, pitch / 2, 0, radius};
BooleanFragments{ Surface{:}; Delete; }{}    // the two share the faces between them

e = 1e-3;
left() = Curve In BoundingBox{-e, -e, -e, e, pitch + e, e};
right() = Curve In BoundingBox{pitch - e, -e, -e, pitch + e, pitch + e, e};
bottom() = Curve In BoundingBox{-e, -e, -e, pitch + e, e, e};
top() = Curve In BoundingBox{-e, pitch - e, -e, pitch + e, pitch + e, e};
Periodic Curve{right()} = {left()} Translate{pitch, 0, 0};    // opposite sides get the same mesh
Periodic Curve{top()} = {bottom()} Translate{0, pitch, 0};

Physical Surface("fibre") = {2};
Physical Surface("resin") = {3};
Physical Curve("sizing") = Boundary{ Surface{2}; };
Mesh.MeshSizeMax = 1.6;
Mesh.ElementOrder = 2;    // curved cells, so that a coarse mesh keeps the fibre round
