# The program that reads a mesh file for importMesh. It links few libraries, so that it starts quickly.
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)

add_executable(brisance-mesh-reader)
brisance_add_sources(brisance-mesh-reader UNIT meshreader)
# What it shares with the core library, which it cannot link because the library depends on it.
set(shared
    ../geometry/Appearance.cpp
    ../geometry/AssimpAxes.cpp
    ../geometry/AssimpCameras.cpp
    ../geometry/AssimpMaterials.cpp
    ../geometry/AssimpNodes.cpp
    ../geometry/AssimpParts.cpp
    ../geometry/AssimpPoses.cpp
    ../geometry/AssimpScene.cpp
    ../geometry/MeshReaderProtocol.cpp
    ../geometry/NamedFiles.cpp
    ../geometry/RigidPatches.cpp
    ../geometry/TriangleMesh.cpp
    ../support/Files.cpp
    ../support/OutOfMemory.cpp
    ../support/Sandbox.cpp
    ../support/Text.cpp
)
target_sources(brisance-mesh-reader PRIVATE ${shared})
set_source_files_properties(${shared} PROPERTIES UNITY_GROUP shared)
set_target_properties(brisance-mesh-reader PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(brisance-mesh-reader PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(brisance-mesh-reader PRIVATE
    assimp::assimp Eigen3::Eigen meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json PkgConfig::Draco
    PkgConfig::TinyGltf pugixml::pugixml ZLIB::ZLIB ${STB_LIBRARY}
)
