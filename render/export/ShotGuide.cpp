#include "render/export/ShotGuide.h"

#include "core/support/Error.h"
#include "render/export/GltfExport.h"
#include "render/export/Normalising.h"
#include "render/export/ShotManifest.h"
#include "render/export/UsdExport.h"
#include "render/export/VdbExport.h"
#include "render/export/VtiExport.h"

#include <QFile>
#include <ostream>

// A static library's resource is linked only if something names it, and Qt's macro cannot be in a namespace.
static void registerAddOn() {
    Q_INIT_RESOURCE(blender);
}

namespace brisance {
namespace {

void describeVolumes(std::ostream& out, const Shot& shot) {
    const ExportSettings& settings = shot.settings;
    out << "\nVolumes: load " << volumeFile(shot.range.first) << " and the rest as a sequence. The grids are "
        << joined(gridNamesOf(shot.scene, settings), ", ") << ".\n  A temperature of 1 is "
        << formatNumber(kelvinPerUnit(settings)) << " K.\n";
    if (settings.normalised)
        out << "  Density runs from 0 to 1. Multiply it by "
            << formatNumber(Normalising(shot.scene).extinctionPerUnit(), 3)
            << " for the extinction a metre that Brisance draws.\n";
    else
        out << "  Density is in kg/m3. For Houdini's or Unreal's stock shaders, export with --normalise.\n";
}

} // namespace

void writeGuide(std::ostream& out, const Shot& shot) {
    const ExportSettings& settings = shot.settings;
    out << "A shot from Brisance: frames " << shot.range.first << " to " << shot.range.last << " at "
        << formatNumber(shot.scene.time.fps) << " a second, in metres, with "
        << (settings.preset.yUp ? 'Y' : 'Z') << " up.\n\nBlender: install " << kAddOnFile
        << " once, without unpacking it.\n"
           "  From 4.2: Edit > Preferences > Get Extensions > Install from Disk, in the menu at the top "
           "right.\n"
           "  Before that: Edit > Preferences > Add-ons > Install, and tick \"Brisance shot\".\n"
           "  Then File > Import > Brisance shot, and choose "
        << kManifestFile << " in this folder.\n";
    if (settings.writes(ExportFormat::Usd))
        out << "\nUSD: open " << kUsdFile << ". It finds the other files beside it.\n";
    if (settings.writes(ExportFormat::Gltf))
        out << "\nBodies and cameras: import " << kBodiesFile << ". Its time 0 is frame "
            << shot.frameAtTimeZero() << ".\n";
    if (settings.writes(ExportFormat::Vti))
        out << "\nParaView: open " << kTimeIndexFile << ".\n";
    if (settings.writes(ExportFormat::Vdb))
        describeVolumes(out, shot);
    if (!shot.effects.empty())
        out << "\nEffects: each baked scene that this shot places is a shot of its own, in a folder here. "
               "The USD\n"
               "  file and the add-on place them, and the glTF file has their bodies. For other programs,\n  "
            << kManifestFile
            << " lists each copy's folder, its matrix (Z up) and what to add to its frames' numbers.\n";
}

void writeAddOn(std::ostream& out, const Shot& /*shot*/) {
    registerAddOn();
    QFile file(QString(":/blender/") + kAddOnFile);
    if (!file.open(QIODevice::ReadOnly))
        throw Error("This program was linked without the Blender add-on, which every export carries.");
    out << file.readAll().toStdString();
}

} // namespace brisance
