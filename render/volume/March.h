#pragma once // Internal: see app/api.

#include <cstddef>
#include <cstdint>

// The inner loop of the scattering shading. It includes little, since Highway compiles it for each target.
namespace brisance {

/// Half floats, with a border of its neighbours' values so that no sample leaves it.
struct MarchBrick {
    static constexpr int kVoxelsAlong = 8 + 2;
    static constexpr int kCellsAlong = 4 + 2;

    /// The depth, and times it: the heat, the sun's transmittance and the share of dust.
    std::uint16_t voxels[kVoxelsAlong][kVoxelsAlong][kVoxelsAlong][4];
    /// Diffuse light: red, green, blue, 1, and its tilt. All are 0 in a cell with no smoke. A row of voxels
    /// is read four at a time, so the last one reads into these, with no weight.
    std::uint16_t cells[kCellsAlong][kCellsAlong][kCellsAlong][8];
    /// For the lumps, at its corners and half way between them, in texels of their noise a second. The fourth
    /// is the rate of strain.
    float velocity[3][3][3][4];
    std::uint64_t smoky; ///< A bit for each cell in which a sample may find any.
    float stride;        ///< How many steps may be taken as one, since its smoke is thin.
};

/// Further values of a brick's voxels, each times the depth, which a ray averages over what it sees.
struct MarchChannels {
    static constexpr int kCount = 8;

    std::uint16_t voxels[MarchBrick::kVoxelsAlong][MarchBrick::kVoxelsAlong][MarchBrick::kVoxelsAlong]
                        [kCount];
};

/// See Lumps. Places in the noise are in its texels.
struct MarchLumps {
    static constexpr int kPeriod = 32;

    /// (kPeriod + 1)³ texels of four halves: the slope, and the height, whose mean is 0 and variance 1.
    const std::uint16_t* noise;
    float axes[3][4]; ///< A voxel's step along each of the volume's.
    float toSun[4];
    float variance; ///< Of the layers' sum. There are no lumps if it is 0.
    struct Layer {
        float offset[4];
        float age;
        float weight; ///< With the strength.
    } layers[2];
};

/// Lengths are in voxels, from the corner of the table.
struct MarchVolume {
    const MarchBrick* bricks;
    const MarchChannels* channels; ///< One for each brick.
    /// For each place, X fastest: a brick's index, or else minus the chessboard distance to the nearest.
    const std::int32_t* table;
    int size[3];
    const float* emission; ///< Four floats at each step of heat.
    float emissionStepsPerHeat;
    float lastEmissionStep;
    float smokeAlbedo[4];
    float dustAlbedo[4];
    MarchLumps lumps;
};

struct MarchRay {
    float origin[3];
    float direction[3]; ///< Its length is 1, but for motion.
    float at;           ///< It goes on from here, and is left where the next step would start.
    float end;
    float step;
    float jitter; ///< Where in each step it is sampled, from 0 to 1.
    float sun[4]; ///< The sun's irradiance times the phase function.

    float transmittance;
    float fire[4];
    float scattered[4];
    float distanceMoment; ///< As in Gathered.
    float halfHiddenAt;   ///< Left alone if it does not get so far.
    float* channels;      ///< If not null, the volume's are added to it, by the share of light stopped.
};

/// A ray ends once it is this dim.
inline constexpr float kOpaqueTransmittance = 1e-3F;

void march(const MarchVolume& volume, MarchRay& ray);
/// `count` is a multiple of 8. Values beyond a half's range are clamped.
void packHalves(const float* values, std::size_t count, std::uint16_t* halves);

} // namespace brisance
