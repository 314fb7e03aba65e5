find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(assimp REQUIRED)
find_package(embree 3 REQUIRED)
find_package(hwy REQUIRED)
find_package(Imath REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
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
    gas/Simd.cpp
    gas/hllc/Sweep.cpp
    gas/slow/PressureSolver.cpp
    gas/slow/SlowKernels.cpp
    gas/stencil/Diffusion.cpp
    gas/stencil/DonorAcceptorScheme.cpp
    particles/FlowField.cpp
    particles/TracerKernels.cpp
    refine/Projection.cpp
    refine/StepKernel.cpp
    refine/detail/DetailKernels.cpp
)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Their loops over a brick's rows are written for the compiler to unroll and vectorise.
set_source_files_properties(refine/Projection.cpp refine/StepKernel.cpp volume/VolumeCodec.cpp
    PROPERTIES COMPILE_OPTIONS -O3 SKIP_UNITY_BUILD_INCLUSION ON)

# What the mesh reader shares with the rest. It needs few libraries, so that the reader starts quickly.
set(base geometry/Appearance.cpp geometry/TriangleMesh.cpp import/MeshReaderProtocol.cpp import/NamedFiles.cpp)
add_library(brisance_internal_base STATIC)
brisance_add_sources(brisance_internal_base support ${base} UNIT base)
target_include_directories(brisance_internal_base PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(brisance_internal_base PUBLIC Eigen3::Eigen PRIVATE PkgConfig::Packing)

add_library(brisance_internal_assimp STATIC)
brisance_add_sources(brisance_internal_assimp import/assimp)
target_link_libraries(brisance_internal_assimp PUBLIC brisance_internal_base assimp::assimp)

add_executable(brisance-mesh-reader)
brisance_add_sources(brisance-mesh-reader import/reader)
set_target_properties(brisance-mesh-reader PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(brisance-mesh-reader PRIVATE
    brisance_internal_assimp meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json PkgConfig::Draco
    PkgConfig::TinyGltf pugixml::pugixml ZLIB::ZLIB ${STB_LIBRARY}
)

# Small folders share a unit, up to about half a minute of compiling: that is what an edit to one file waits for.
add_library(brisance_internal_core STATIC)
brisance_add_sources(brisance_internal_core gas UNIT gas)
brisance_add_sources(brisance_internal_core refine UNIT refine)
brisance_add_sources(brisance_internal_core geometry import volume UNIT geometry)
brisance_add_sources(brisance_internal_core solids/elements/method solids/cells/method solids/breaking UNIT breaking)
brisance_add_sources(brisance_internal_core solids/elements solids/cells)
brisance_add_sources(brisance_internal_core solids/bodies solids/contact UNIT contact)
brisance_add_sources(brisance_internal_core solids UNIT solids)
brisance_add_sources(brisance_internal_core forces fire particles UNIT particles)
brisance_add_sources(brisance_internal_core cache stage UNIT cache)
brisance_add_sources(brisance_internal_core scene shot simulation)
# A program finds the mesh reader in the build tree if it is nowhere nearer.
set_source_files_properties(import/MeshReaderPath.cpp PROPERTIES
    COMPILE_DEFINITIONS BRISANCE_BUILT_MESH_READER="${PROJECT_BINARY_DIR}/brisance-mesh-reader"
)
target_precompile_headers(brisance_internal_core PRIVATE ${common_headers})
target_compile_definitions(brisance_internal_core PRIVATE HWY_DISABLED_TARGETS=HWY_SSSE3)
target_link_libraries(brisance_internal_core
    PUBLIC brisance_internal_base TBB::tbb nlohmann_json::nlohmann_json
    PRIVATE assimp::assimp embree hwy::hwy meshoptimizer::meshoptimizer PkgConfig::Bullet PkgConfig::Packing PkgConfig::Qhull
)
