// A quarter of the cross-section of a square kiln, in metres.  Mesh it with:  gmsh -2 nonlinear-conduction.geo
inner = 0.5;    // from the middle of the kiln to its wall
outer = 0.7;

Point(1) = {inner, 0, 0};
Point(2) = {outer, 0, 0};
Point(3) = {outer, outer, 0};
Point(4) = {0, outer, 0};
Point(5) = {0, inner, 0};
Point(6) = {inner, inner, 0};
For i In {1 : 6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1 : 6};
Plane Surface(1) = {1};

Physical Surface("brick") = {1};
Physical Curve("inside") = {5, 6};
Physical Curve("outside") = {2, 3};

Mesh.MeshSizeMax = 0.0125;
