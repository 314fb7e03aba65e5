#include "core/import/MeshReaderProtocol.h"
#include "core/import/reader/MeshReader.h"

int main() {
    using namespace brisance;
    // The limits that it starts with. MeshFileSystem raises them for each file that it opens.
    constexpr double kSeconds = 3;
    constexpr double kBytes = 2e9;
    serveSandboxRequest(
        [](std::string_view request, ResourceLimits& limits) {
            const auto [shape, wanted] = decodeMeshRequest(request);
            return encodeMeshReply(readMeshFile(shape, wanted, limits));
        },
        kSeconds, kBytes);
}
