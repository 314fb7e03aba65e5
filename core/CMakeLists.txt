find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(assimp REQUIRED)
find_package(embree 3 REQUIRED)
find_package(hwy REQUIRED)
find_package(Imath REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Bullet REQUIRED IMPORTED_TARGET GLOBAL bullet-float64)
pkg_check_modules(Draco REQUIRED IMPORTED_TARGET GLOBAL draco)
pkg_check_modules(Packing REQUIRED IMPORTED_TARGET GLOBAL libzstd libxxhash)
pkg_check_modules(Qhull REQUIRED IMPORTED_TARGET GLOBAL qhull_r)
pkg_check_modules(TinyGltf REQUIRED IMPORTED_TARGET GLOBAL tinygltf)
find_library(STB_LIBRARY stb REQUIRED)
find_library(OPENVDB_LIBRARY openvdb REQUIRED)

add_library(brisance_openvdb INTERFACE)
target_link_libraries(brisance_openvdb INTERFACE ${OPENVDB_LIBRARY} Imath::Imath TBB::tbb)

# Highway compiles each of these once for every vector target.
set(kernels
    cache/BrickCodec.cpp
    flow/Simd.cpp
    flow/hllc/Sweep.cpp
    flow/slow/PressureSolver.cpp
    flow/slow/SlowKernels.cpp
    flow/stencil/Diffusion.cpp
    flow/stencil/DonorAcceptorScheme.cpp
    particles/FlowField.cpp
    particles/TracerKernels.cpp
    refine/Projection.cpp
    refine/StepKernel.cpp
    smoke/DetailKernels.cpp
)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Their loops over a brick's rows are written for the compiler to unroll and vectorise.
set_source_files_properties(refine/Projection.cpp refine/StepKernel.cpp volume/VolumeCodec.cpp
    PROPERTIES COMPILE_OPTIONS -O3 SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(meshreader)

add_library(brisance_core STATIC)
brisance_add_sources(brisance_core cache collect UNIT cache)
brisance_add_sources(brisance_core billows cells debris fracture geometry materials particles refine scene simulation solids)
brisance_add_sources(brisance_core flow UNIT flow)
brisance_add_sources(brisance_core support UNIT support)
brisance_add_sources(brisance_core effect smoke volume UNIT smoke)
# These read the whole Scene, and the rest of their folder need not be rebuilt for a look.
set_source_files_properties(geometry/CameraTrack.cpp geometry/Review.cpp geometry/Stage.cpp PROPERTIES UNITY_GROUP smoke)
# Whatever links the library needs the mesh reader, and finds it in the build tree if it is nowhere nearer.
add_dependencies(brisance_core brisance-mesh-reader)
set_source_files_properties(geometry/MeshReaderPath.cpp PROPERTIES
    COMPILE_DEFINITIONS BRISANCE_BUILT_MESH_READER="${PROJECT_BINARY_DIR}/brisance-mesh-reader"
)
target_include_directories(brisance_core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(brisance_core PRIVATE HWY_DISABLED_TARGETS=HWY_SSSE3)
target_link_libraries(brisance_core
    PUBLIC Eigen3::Eigen TBB::tbb nlohmann_json::nlohmann_json
    PRIVATE assimp::assimp embree hwy::hwy meshoptimizer::meshoptimizer PkgConfig::Bullet PkgConfig::Packing
        PkgConfig::Qhull PkgConfig::TinyGltf ${STB_LIBRARY}
)
