// A plate of 0.6 m by 1 m.  Mesh it with:  gmsh -2 nafems-t4.geo
size = 0.05;

// The fourth number is the cell size. The flux is singular where the hot edge meets a cooled one, so cells are small there.
Point(1) = {0, 0, 0, size};
Point(2) = {0.6, 0, 0, size / 10};
Point(3) = {0.6, 1, 0, size};
Point(4) = {0, 1, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};

Physical Surface("plate") = {1};
Physical Curve("hot") = {1};
Physical Curve("cooled") = {2, 3};
Physical Curve("insulated") = {4};
