#include "render/viewport/ShapesLayer.h"

#include "render/images/TextureImage.h"

#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

namespace brisance {

namespace {

/// Screens show about this power of the light, which is near enough for shapes that are being staged.
constexpr float kDisplayPower = 1 / 2.2F;

std::vector<Vec3f> floatsOf(const std::vector<Vec3>& vertices) {
    std::vector<Vec3f> points(vertices.size());
    std::ranges::transform(vertices, points.begin(),
                           [](const Vec3& vertex) -> Vec3f { return vertex.cast<float>(); });
    return points;
}

template <class Vector>
vtkSmartPointer<vtkFloatArray> arrayOf(const std::vector<Vector>& values) {
    auto array = vtkSmartPointer<vtkFloatArray>::New();
    array->SetNumberOfComponents(Vector::RowsAtCompileTime);
    array->SetNumberOfTuples(vtkIdType(values.size()));
    std::ranges::copy(values, reinterpret_cast<Vector*>(array->GetPointer(0)));
    return array;
}

vtkSmartPointer<vtkPolyDataMapper> mapperOf(vtkPolyData* data) {
    auto mapper = vtkSmartPointer<vtkPolyDataMapper>::New();
    mapper->SetInputData(data);
    mapper->SetColorModeToDirectScalars();
    return mapper;
}

/// The sections of one material, as a mesh of their own.
vtkSmartPointer<vtkPolyData> gatherSections(const Appearance& all, std::optional<std::uint32_t> material) {
    Appearance own{{all.mesh.vertices, {}}, all.attributes, {}, nullptr};
    for (std::size_t i = 0; i < all.sections.size(); ++i)
        if (all.sections[i].material == material)
            own.mesh.triangles.insert(own.mesh.triangles.end(), all.trianglesOf(i).begin(),
                                      all.trianglesOf(i).end());
    own.compact();
    auto data = makeTriangles(floatsOf(own.mesh.vertices), own.mesh.triangles);
    const VertexAttributes& attributes = own.attributes;
    // With no normals, VTK shades each triangle flat.
    if (!attributes.normals.empty() &&
        std::ranges::none_of(attributes.normals, [](const Vec3f& n) { return n.isZero(); }))
        data->GetPointData()->SetNormals(arrayOf(attributes.normals));
    if (!attributes.uvs.empty())
        data->GetPointData()->SetTCoords(arrayOf(attributes.uvs));
    if (std::ranges::any_of(attributes.colours, [](const Vec3f& colour) { return !colour.isOnes(); })) {
        const vtkNew<vtkUnsignedCharArray> colours;
        colours->SetNumberOfComponents(3);
        for (const Vec3f& colour : attributes.colours) {
            const Colour shown = 255 * colour.array().pow(kDisplayPower);
            colours->InsertNextTuple3(shown[0], shown[1], shown[2]);
        }
        data->GetPointData()->SetScalars(colours);
    }
    return data;
}

} // namespace

ShapesLayer::Mesh ShapesLayer::makeMesh(const ShownShape& shape) {
    const Appearance* appearance =
        shape.part < 0 && shape.model->standIn ? shape.model->standIn.get() : shape.appearance.get();
    Mesh mesh{shape.model, shape.appearance, {}};
    if (appearance == nullptr) {
        if (!shape.surface().mesh.triangles.empty())
            mesh.pieces.push_back(
                {mapperOf(makeTriangles(floatsOf(shape.surface().mesh.vertices), shape.surface().visible())),
                 nullptr});
        return mesh;
    }
    std::map<std::optional<std::uint32_t>, const SurfaceMaterial*> materials;
    for (std::size_t i = 0; i < appearance->sections.size(); ++i)
        materials[appearance->sections[i].material] = appearance->materialOf(i);
    for (const auto& [number, material] : materials)
        mesh.pieces.push_back({mapperOf(gatherSections(*appearance, number)), material});
    return mesh;
}

vtkTexture* ShapesLayer::textureOf(const SurfaceMaterial& material, Textures& inUse) {
    const Texture& map = material.maps[SurfaceMaterial::kColourMap];
    inUse.insert(_textures.extract(&material));
    const auto [entry, isNew] = inUse.try_emplace(&material);
    if (const auto decoded = isNew ? TextureImage::of(map) : nullptr) {
        constexpr QSize largest(2048, 2048);
        const QImage& image = decoded->image();
        entry->second = makeTexture(image.scaled(image.size().boundedTo(largest)));
        entry->second->SetRepeat(static_cast<vtkTypeBool>(!map.clamps));
        entry->second->SetEdgeClamp(static_cast<vtkTypeBool>(map.clamps));
    }
    return entry->second;
}

void ShapesLayer::set(const std::vector<ShownShape>& shapes) {
    std::map<const void*, Mesh> meshes;
    Textures textures;
    _seeThrough.clear();
    _placements.clear();
    for (const ShownShape& shape : shapes) {
        const void* key =
            shape.appearance ? static_cast<const void*>(shape.appearance.get()) : &shape.surface();
        meshes.insert(_meshes.extract(key));
        Mesh& mesh = meshes[key];
        if (!mesh.owner)
            mesh = makeMesh(shape);
        for (const Mesh::Piece& piece : mesh.pieces) {
            if (_placements.size() == _actors.size())
                _actors.push_back(addActor(_renderer, {1, 1, 1}, true));
            vtkActor& actor = *_actors[_placements.size()];
            _placements.push_back(shape.worldFromShape);
            const SurfaceMaterial* material = shape.fileMaterials ? piece.material : nullptr;
            const bool hasUvs = piece.mapper->GetInput()->GetPointData()->GetTCoords() != nullptr;
            const Vec3 colour = material != nullptr
                                    ? Vec3(material->colour.array().pow(kDisplayPower).cast<double>())
                                    : shape.colour;
            vtkProperty& look = *actor.GetProperty();
            actor.SetMapper(piece.mapper);
            piece.mapper->SetScalarVisibility(static_cast<vtkTypeBool>(shape.fileMaterials));
            actor.SetTexture(material != nullptr && hasUvs ? textureOf(*material, textures) : nullptr);
            actor.VisibilityOn();
            actor.ForceOpaqueOff();
            look.SetColor(colour.x(), colour.y(), colour.z());
            // Glass as clear as a render's could not be found to be clicked.
            look.SetOpacity(shape.ghost ? 0.3
                                        : std::max<double>(0.25, material != nullptr ? material->opacity
                                                                                     : shape.opacity));
            look.SetBackfaceCulling(static_cast<vtkTypeBool>(shape.ghost));
            if (look.GetOpacity() < 1)
                _seeThrough.emplace_back(shape.bounds().center(), &actor);
        }
    }
    for (; _actors.size() > _placements.size(); _actors.pop_back())
        _renderer.RemoveActor(_actors.back());
    _meshes = std::move(meshes);
    _textures = std::move(textures);
    setOrigin(_origin);
}

void ShapesLayer::setOrigin(const Vec3& origin) {
    _origin = origin;
    for (std::size_t i = 0; i < _actors.size(); ++i)
        place(*_actors[i], Eigen::Translation3d(-origin) * _placements[i]);
}

void ShapesLayer::arrangeFor(const OrbitCamera& camera) {
    std::ranges::sort(_seeThrough, std::greater(),
                      [ahead = camera.forward()](const auto& entry) { return entry.first.dot(ahead); });
    for (const auto& [middle, actor] : _seeThrough)
        blendLast(_renderer, *actor);
}

} // namespace brisance
