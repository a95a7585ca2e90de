// A district of 240 by 160 km with a lake, forest to the west and savanna to the east.
// gmsh -2 lake.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 120, 160};
Rectangle(2) = {120, 0, 0, 120, 160};
Disk(3) = {120, 80, 0, 52, 20};
Rotate {{0, 0, 1}, {120, 80, 0}, 1.2} { Surface{3}; }
BooleanDifference{ Surface{1, 2}; Delete; }{ Surface{3}; Delete; }
Coherence;
Physical Surface("forest") = {1};
Physical Surface("savanna") = {2};
Mesh.MeshSizeMin = 2.5;
Mesh.MeshSizeMax = 2.5;
