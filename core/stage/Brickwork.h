#pragma once // Internal: see app/api.

// Running bond, in an object's scaled shape. The renderer paints it, and masonry parts along it.
namespace brisance {

/// Of a brick with its joints, m.
inline constexpr float kCourse = 0.1F;
inline constexpr float kStretcher = 0.3F;
/// Bed joints lie this share of a course below round heights, where modelled faces would be.
inline constexpr float kCourseOffset = 0.37F;
/// A brick object this long, in metres, is a wall and is laid in courses.
inline constexpr float kShortestWall = 1.2F;

} // namespace brisance
