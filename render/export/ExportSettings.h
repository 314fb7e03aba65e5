#pragma once // Internal: see app/api.

#include "core/scene/Playback.h"
#include "core/scene/Scene.h"
#include <set>

namespace brisance {

/// From our Z-up axes to Y-up ones that keep X.
template <class Vector>
Vector yUpFromZUp(const Vector& v) {
    return {v.x(), v.z(), -v.y()};
}

/// The conventions of the program that will read the files.
struct ExportPreset {
    std::string name;
    bool yUp = false;
    double temperatureScale = 1; ///< Times kelvin.
    /// Blender takes a VDB as Y-up just when this starts with "Houdini".
    std::string creator;
    int frameAtTimeZero = 0;       ///< The frame at which that program puts glTF's time 0.
    bool gridsShareVoxels = false; ///< It cannot read grids of two voxel sizes from one file.

    template <class Vector>
    Vector oriented(const Vector& v) const {
        return yUp ? yUpFromZUp(v) : v;
    }
};

/// The first is the default.
const std::vector<ExportPreset>& exportPresets();
/// Throws InputError.
const ExportPreset& exportPreset(std::string_view name);

enum class ExportFormat { Vdb, Ply, Gltf, Usd, Vti };
inline constexpr std::array kFormatNames{"vdb", "ply", "gltf", "usd", "vti"};

enum class VolumeGrid { Density, Temperature, Flame, Velocity, Overpressure, AirDensity };
inline constexpr std::array kGridNames{"density", "temperature",  "flame",
                                       "vel",     "overpressure", "air_density"};

/// These read comma-separated names, and throw InputError.
std::set<ExportFormat> parseFormats(std::string_view names);
std::set<VolumeGrid> parseGrids(std::string_view names);

struct ExportSettings {
    ExportPreset preset = exportPresets().front();
    std::set<ExportFormat> formats{ExportFormat::Vdb, ExportFormat::Ply, ExportFormat::Gltf,
                                   ExportFormat::Usd};
    std::set<VolumeGrid> grids{VolumeGrid::Density, VolumeGrid::Temperature, VolumeGrid::Flame,
                               VolumeGrid::Velocity, VolumeGrid::Overpressure};
    bool halfFloats = false;
    /// Velocities in metres a second of playback, as motion blur wants them, and not of simulated time.
    bool playbackVelocity = false;
    /// Density, temperature and flame between 0 and 1: see Normalising.
    bool normalised = false;

    bool writes(ExportFormat format) const { return formats.contains(format); }
    /// What a velocity is multiplied by as it is written, at a frame counted from 0.
    double velocityScale(const ShotTiming& timing, int frame) const;
};

} // namespace brisance
