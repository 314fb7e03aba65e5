#include "core/geometry/MeshReaderProtocol.h"
#include "core/meshreader/MeshReader.h"

int main() {
    using namespace brisance;
    // The limits that it starts with. MeshFileSystem raises them for each file that it opens.
    constexpr double kSeconds = 3;
    constexpr double kBytes = 2e9;
    serveSandboxRequest(
        [](std::string_view request, ResourceLimits& limits) {
            return encodeMeshReply(readMeshFile(decodeMeshRequest(request), limits));
        },
        kSeconds, kBytes);
}
