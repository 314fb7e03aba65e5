#include "core/import/assimp/AssimpAxes.h"

#include "core/support/Text.h"

#include <set>

namespace brisance {
namespace {

/// The rotation that brings the signed axis to +Z. Y-up files keep their X, as in Blender.
Eigen::Matrix3d rotationToZUp(int axis, double sign = 1) {
    const Vec3 up = sign * Vec3::Unit(axis);
    const Vec3 x = axis == 0 ? Vec3(0, 0, -sign) : Vec3::UnitX();
    Eigen::Matrix3d rotation;
    rotation << x.transpose(), up.cross(x).transpose(), up.transpose();
    return rotation;
}

double metadataNumber(const aiScene& scene, const std::string& key, double fallback) {
    float single = 0;
    double precise = 0;
    std::int32_t whole = 0;
    const aiMetadata* data = scene.mMetaData;
    return data == nullptr           ? fallback
           : data->Get(key, single)  ? single
           : data->Get(key, precise) ? precise
           : data->Get(key, whole)   ? whole
                                     : fallback;
}

struct SignedAxis {
    int index;
    double sign;
    Vec3 direction() const { return sign * Vec3::Unit(index); }
};

SignedAxis statedAxis(const aiScene& scene, const std::string& key, int fallback) {
    return {int(std::clamp(metadataNumber(scene, key, fallback), 0.0, 2.0)),
            metadataNumber(scene, key + "Sign", 1) < 0 ? -1.0 : 1.0};
}

/// FBX names three axes: up, right ("coord"), and front, which points at the viewer and is our −Y.
Eigen::Matrix3d statedOrientation(const aiScene& scene, const SignedAxis& up) {
    Eigen::Matrix3d byUpAlone = rotationToZUp(up.index, up.sign);
    if (!isFbx(scene))
        return byUpAlone;
    Eigen::Matrix3d byAllThree;
    byAllThree << statedAxis(scene, "CoordAxis", 0).direction().transpose(),
        -statedAxis(scene, "FrontAxis", 2).direction().transpose(), up.direction().transpose();
    // Where the two are equal their zeros may differ in sign, which a mesh's content hash would see.
    return byAllThree.determinant() == 0 || byAllThree == byUpAlone ? byUpAlone : byAllThree;
}

} // namespace

Transform toTransform(const aiMatrix4x4& matrix) {
    Transform transform(
        Eigen::Map<const Eigen::Matrix<ai_real, 4, 4, Eigen::RowMajor>>(&matrix.a1).cast<double>().eval());
    transform.makeAffine();
    return transform;
}

bool isFbx(const aiScene& scene) {
    return scene.mMetaData != nullptr && scene.mMetaData->HasKey("CoordAxis");
}

Transform shapeFromFile(const aiScene& scene, const Shape& shape) {
    const std::string extension = lowered(Path(shape.file).extension().string());
    const auto among = [&](const std::set<std::string>& names) { return names.contains(extension); };
    const SignedAxis up =
        statedAxis(scene, "UpAxis", among({".stl", ".ply", ".off", ".3mf", ".amf", ".blend"}) ? 2 : 1);
    Eigen::Matrix3d orientation = statedOrientation(scene, up);
    // FBX's unit is given in centimetres.
    double unit = among({".3mf", ".amf"}) ? 1e-3 : metadataNumber(scene, "UnitScaleFactor", 100) / 100;

    Eigen::Matrix3d applied = Eigen::Matrix3d::Identity();
    if (among({".dae", ".zae", ".3ds", ".ase", ".dxf", ".ifc"}))
        applied = toTransform(scene.mRootNode->mTransformation).linear();
    const double appliedUnit = std::cbrt(std::abs(applied.determinant()));
    if (shape.up != UpAxis::FromFile) {
        const int axis = int(shape.up) - 1;
        const bool agreesWithFile = isFbx(scene) && axis == up.index && up.sign > 0;
        orientation =
            (agreesWithFile ? orientation : rotationToZUp(axis)) * (applied / appliedUnit).inverse();
    }
    if (shape.unit > 0)
        unit = shape.unit / appliedUnit;
    return Transform(Eigen::Matrix3d(unit * orientation));
}

} // namespace brisance
