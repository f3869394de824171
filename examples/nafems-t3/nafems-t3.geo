// A bar of 0.1 m.  Mesh it with:  gmsh -1 nafems-t3.geo
Point(1) = {0, 0, 0};
Point(2) = {0.1, 0, 0};
Line(1) = {1, 2};
Transfinite Curve{1} = 41;    // evenly spaced nodes

Physical Curve("bar") = {1};
Physical Point("cold") = {1};
Physical Point("driven") = {2};
