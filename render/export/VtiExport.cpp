#include "render/export/VtiExport.h"

#include "core/simulation/MemoryBudget.h"
#include <vtkFloatArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkXMLImageDataWriter.h>

namespace brisance {

namespace {

struct ImageField {
    const char* name;
    int components;
    float (*valueAt)(const FrameBrick&, int cell, int component);
};

constexpr std::array<ImageField, 7> kImageFields{{
    {"pressure", 1, [](const FrameBrick& b, int i, int) { return b.pressure[i]; }},
    {"air_density", 1, [](const FrameBrick& b, int i, int) { return b.density[i]; }},
    {"temperature", 1, [](const FrameBrick& b, int i, int) { return b.temperature(i); }},
    {"velocity", 3, [](const FrameBrick& b, int i, int axis) { return b.velocity[axis][i]; }},
    {"density", 1, [](const FrameBrick& b, int i, int) { return b.visible(i); }},
    {"flame", 1, [](const FrameBrick& b, int i, int) { return b.flame[i]; }},
    {"solid", 1, [](const FrameBrick& b, int i, int) { return b.isSolid(i) ? 1.0F : 0.0F; }},
}};

void fillImage(vtkPointData& data, const Frame& frame) {
    const BrickLayout& layout = frame.layout();
    std::vector<float*> arrays;
    for (const ImageField& field : kImageFields) {
        const vtkNew<vtkFloatArray> array;
        array->SetName(field.name);
        array->SetNumberOfComponents(field.components);
        array->SetNumberOfTuples(layout.cellCount());
        data.AddArray(array);
        arrays.push_back(array->GetPointer(0));
    }
    const auto brick = std::make_unique<FrameBrick>();
    for (int index = 0; index < layout.brickCount(); ++index) {
        frame.read(index, *brick);
        layout.forEachVoxel(index, [&](const Vec3i& cell, int within) {
            const std::int64_t point =
                (std::int64_t(cell.z()) * layout.cells.y() + cell.y()) * layout.cells.x() + cell.x();

            for (std::size_t f = 0; f < kImageFields.size(); ++f)
                for (int component = 0; component < kImageFields[f].components; ++component)
                    arrays[f][point * kImageFields[f].components + component] =
                        kImageFields[f].valueAt(*brick, within, component);
        });
    }
}

} // namespace

void writeVti(std::ostream& out, const Frame& frame) {
    const VoxelGrid& grid = frame.layout();
    constexpr double kBytesPerVoxel =
        2 * 9 * sizeof(float); // Nine floats, and as many again to compress them.
    constexpr double kFramesInFlight = 4;
    if (const double bytes = kFramesInFlight * kBytesPerVoxel * double(grid.cellCount());
        !fitsInMemory(bytes))
        throw InputError("VTK image data holds every voxel of the domain, and writing it needs " +
                         formatBytes(bytes) + " of memory. Export OpenVDB, which is sparse.");
    const vtkNew<vtkImageData> image;
    image->SetDimensions(grid.cells.data());
    image->SetOrigin(grid.centre(Vec3i::Zero()).data());
    image->SetSpacing(grid.voxel, grid.voxel, grid.voxel);
    fillImage(*image->GetPointData(), frame);
    image->GetPointData()->SetActiveScalars("pressure");
    image->GetPointData()->SetActiveVectors("velocity");

    const vtkNew<vtkXMLImageDataWriter> writer;
    writer->SetInputData(image);
    writer->SetHeaderTypeToUInt64();
    writer->SetCompressionLevel(1);
    writer->EncodeAppendedDataOff();
    writer->WriteToOutputStringOn();
    if (writer->Write() != 1)
        throw Error("VTK could not encode a frame as image data.");
    out << writer->GetOutputString();
}

void writeTimeIndex(std::ostream& out, const Shot& shot) {
    const ShotTiming timing(shot.scene);
    out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
    for (int number = shot.range.first; number <= shot.range.last; ++number)
        out << "    <DataSet timestep="
            << inQuotes(formatNumber(timing.clockAt(number - timing.firstFrame), 12))
            << " file=" << inQuotes(imageDataFile(number)) << "/>\n";
    out << "  </Collection>\n</VTKFile>\n";
}

FormatDefinition vtiFormat() {
    const auto writeImage = [](std::ostream& out, FrameToExport& source) { writeVti(out, source.frame); };
    return {.label = "Image data (ParaView)",
            .frameFiles = {{imageDataFile, writeImage}},
            .shotFiles = {{kTimeIndexFile, writeTimeIndex}}};
}

} // namespace brisance
