#include "core/solids/breaking/Breakage.h"

#include "core/scene/Parts.h"
#include "core/solids/breaking/Anchoring.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Text.h"
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

/// A free piece of fewer elements is rigid from birth.
constexpr std::size_t kFewestToFlex = 40;
/// A part lighter than this many mean elements is a crumb, and turns to dust.
constexpr double kHeaviestCrumb = 1.3;
/// A piece is divided no more often than a wave takes to cross this many elements, since it is costly.
constexpr double kCrossingsBetweenDivisions = 10;
/// A pane 3 m wide and 4 mm thick takes some tens of thousands.
constexpr double kMostStepsToSettle = 2e6;
/// Elements that fill less of an object than this have missed its thin parts, and would not look like it.
constexpr double kLeastFilledShare = 0.4;
/// A flexing piece is given a new shape once a node is this many voxels from where the gas has it.
constexpr double kMostNodeDrift = 0.5;
/// A piece is drawn from its elements once a node is displaced by this many spacings, and the bend would
/// show.
constexpr double kVisibleBend = 0.2;
/// A crumb's area over its volume to the power ⅔, as for a regular tetrahedron.
constexpr double kCrumbAreaFactor = 7;
/// A crumb is ground up, and gives this many times the dust of a crack of its area.
constexpr double kCrumbDustFactor = 3;

/// Fewer anchored nodes are a pivot or a hinge.
constexpr std::ptrdiff_t kFewestAnchors = 3;
/// One anchored node bears this many.
constexpr std::ptrdiff_t kNodesPerAnchor = 50;

std::ptrdiff_t heldNodes(const Elastic& solid) {
    return std::ranges::count(solid.nodes, true, &Node::held);
}

/// Whether a part of `parent` stays fixed. A large part that hangs by a few nodes would tear them off.
bool staysHeld(const Elastic& part, const Elastic& parent, bool isHeaviest) {
    const std::ptrdiff_t anchors = heldNodes(part);
    const bool hasEnoughForItsSize = kNodesPerAnchor * anchors >= std::ssize(part.nodes);
    // An object that was built on few anchors stands for as long as it keeps half of them.
    const bool keepsMostAnchors = isHeaviest && 2 * anchors >= heldNodes(parent);
    return anchors >= kFewestAnchors && (hasEnoughForItsSize || keepsMostAnchors);
}

Elastic fillWithElements(const Body& body) {
    const Object& object = body.object();
    const std::string place = "object " + inQuotes(body.name) + ": ";
    if (body.surface.shells.empty())
        throw InputError(
            place + "its mesh encloses no volume, so elements cannot fill it. Set Breaks into to cells.");
    Surface solid = body.surface;
    solid.mesh.triangles.resize(solid.closedCount());
    const double volume = body.mass / materialOf(object).density;
    TetMesh mesh;
    try {
        mesh = tetrahedralise(solid, volume, object.elements, object.seed);
    } catch (const InputError& error) {
        throw InputError(place + error.what());
    }
    double filled = 0;
    for (const Tet& tet : mesh.tets)
        filled += mesh.volume(tet);
    if (filled < kLeastFilledShare * volume)
        throw InputError(place + std::to_string(object.elements) + " elements fill only " +
                         formatNumber(100 * filled / volume, 2) +
                         "% of it, as its parts are so thin. Raise its elements, thicken it, or set Breaks "
                         "into to cells.");
    return {mesh, brittlenessOf(object), body.mass, object.flaws, object.seed};
}

} // namespace

struct Breakage::Part {
    Piece piece;
    BodyState state;
    std::optional<Body> body; ///< None for a crumb.
    double mass = 0;
};

Breakage::Breakage(const PhysicalStage& stage, std::vector<Body>& bodies, std::vector<BodyState>& states)
    : _stage(stage), _bodies(bodies), _states(states), _sceneBodies(bodies.size()), _cells(stage) {
    for (int i = 0; i < int(_sceneBodies); ++i) {
        if (usesCells(bodies[i].object())) {
            startCells(i);
            continue;
        }
        if (bodies[i].object().motion != Motion::Breakable)
            continue;
        Piece& piece = _pieces.emplace_back(
            Piece{{.body = i, .object = bodies[i].index}, nullptr, fillWithElements(bodies[i])});
        bodies[i].held = piece.is.held = anchor(*piece.elastic, bodies[i], bodies, stage);
        estimateResponse(piece);
        if (piece.is.settlingTime > kMostStepsToSettle * piece.elastic->stuff.longestStep)
            throw InputError("object " + inQuotes(bodies[i].name) +
                             ": it is so thin for its size that breaking it would take hours. Thicken it, or "
                             "set Breaks into to cells.");
    }
}

void Breakage::startCells(int body) {
    std::vector<Piece> pieces = _cells.start(_bodies[body], _bodies);
    std::vector<std::optional<Body>> made(pieces.size());
    tbb::parallel_for(0, int(pieces.size()), [&](int i) {
        pieces[i].is.body = i == 0 ? body : int(_bodies.size()) + i - 1;
        pieces[i].is.number = pieces.size() > 1 ? i + 1 : 0;
        made[i].emplace(_stage, pieces[i]);
    });
    _bodies[body] = std::move(*made.front());
    for (std::optional<Body>& other : std::span(made).subspan(1))
        _bodies.push_back(std::move(*other));
    std::ranges::move(pieces, std::back_inserter(_pieces));
}

std::vector<Breakage::Part> Breakage::divideCells(Piece& piece) const {
    std::vector<CellBreakage::Offspring> offspring = _cells.divide(piece, _states[piece.is.body]);
    std::vector<Part> parts(offspring.size());
    tbb::parallel_for(std::size_t(0), parts.size(), [&](std::size_t i) {
        parts[i].piece = std::move(offspring[i].piece);
        parts[i].state = offspring[i].state;
        parts[i].body.emplace(_stage, parts[i].piece);
    });
    return parts;
}

bool Breakage::isDue(const Piece& piece) const {
    if (!piece.elastic)
        return false;
    const Elastic& solid = *piece.elastic;
    if (!piece.is.awake)
        return piece.is.outdated || !_bodies[piece.is.body].meetsGas;
    if (piece.is.sinceShaped < kCrossingsBetweenDivisions * solid.stuff.spacing / solid.stuff.waveSpeed())
        return false;
    const auto hasStrayed = [&](const Node& node) {
        return (node.shift - node.seenShift).norm() > kMostNodeDrift * _stage.grid.voxel;
    };
    // An object that was modelled in parts comes apart with no crack.
    const bool strayed = std::ranges::any_of(solid.nodes, hasStrayed);
    return (strayed && piece.is.cracked) || ((strayed || piece.is.outdated) && hasParted(solid));
}

/// The part's motion as a whole passes to its body, and its elements keep the rest.
Breakage::Part Breakage::makePart(const Piece& parent, const Vec3& parentCentre, Elastic solid,
                                  bool isHeaviest) const {
    const BulkMotion bulk(solid.nodes);
    const BodyState& from = _states[parent.is.body];
    Part part{{parent.is, nullptr, {}}, {}, {}, bulk.mass};
    Piece::State& is = part.piece.is;
    is.held = staysHeld(solid, *parent.elastic, isHeaviest);
    is.centre = bulk.centre;
    is.sinceShaped = 0;
    is.cracked = true;
    is.outdated = is.awake; // It is shaped once more when it has settled.
    part.state.pose = {from.pose.worldFromBody() * (bulk.centre - parent.is.centre), from.pose.rotation};
    if (!is.held) {
        part.state.velocity = from.velocity +
                              from.spin.cross(from.pose.rotation * (bulk.centre - parentCentre)) +
                              from.pose.rotation * bulk.velocity;
        part.state.spin = from.spin + from.pose.rotation * bulk.spin;
    }
    if (!isHeaviest && bulk.mass < kHeaviestCrumb * solid.stuff.elementMass)
        return part;
    for (Node& node : solid.nodes) {
        node.seenShift = node.shift;
        node.held = node.held && is.held;
        if (!is.held)
            node.velocity -= (bulk.velocity + bulk.spin.cross(node.position() - bulk.centre)).cast<float>();
    }
    part.piece.shape = std::make_shared<const PieceShape>(shapeOf(solid, bulk));
    part.body.emplace(_stage, part.piece);
    if (solid.elements.size() >= kFewestToFlex && (is.awake || part.body->meetsGas)) {
        part.piece.elastic = std::move(solid);
        estimateResponse(part.piece);
    }
    return part;
}

void Breakage::adopt(std::size_t parent, std::vector<Part> parts, std::vector<Birth>& births) {
    const Piece::State original = _pieces[parent].is;
    // Only elements leave crumbs.
    const MaterialConstants constants =
        _pieces[parent].elastic ? _pieces[parent].elastic->stuff : MaterialConstants();
    auto number =
        int(std::ranges::count(_pieces, original.object, [](const Piece& piece) { return piece.is.object; }));
    if (original.number == 0 &&
        std::ranges::count_if(parts, [](const Part& part) { return part.body.has_value(); }) > 1)
        parts.front().piece.is.number = 1;
    for (Part& part : parts) {
        if (!part.body) {
            const double area = kCrumbAreaFactor * std::cbrt(square(part.mass / constants.density));
            _dust.push_back({part.state.pose.position, Vec3::Zero(), part.state.velocity,
                             kCrumbDustFactor * constants.material.dust * area *
                                 _stage.scene.objects[original.object].crackDust,
                             part.mass});
            continue;
        }
        const bool keepsBody = &part == &parts.front();
        if (!keepsBody) {
            part.piece.is.body = int(_bodies.size());
            part.piece.is.number = ++number;
        }
        part.body->nameAfter(part.piece);
        births.push_back({part.piece.is.body, original.body, part.piece.is.centre - original.centre});
        if (keepsBody) {
            _bodies[original.body] = std::move(*part.body);
            _states[original.body] = part.state;
            _pieces[parent] = std::move(part.piece);
        } else {
            _bodies.push_back(std::move(*part.body));
            _states.push_back(part.state);
            _pieces.push_back(std::move(part.piece));
        }
    }
}

std::vector<Breakage::Birth> Breakage::divide(bool startsStep) {
    if (startsStep)
        _dust.clear();
    std::vector<std::vector<Part>> parts(_pieces.size());
    tbb::parallel_for(std::size_t(0), parts.size(), [&](std::size_t i) {
        if (_pieces[i].cluster)
            parts[i] = divideCells(_pieces[i]);
        if (!isDue(_pieces[i]))
            return;
        std::vector<Elastic> solids = partsOf(*_pieces[i].elastic);
        parts[i].resize(solids.size());
        const Vec3 centre = BulkMotion(_pieces[i].elastic->nodes).centre;
        tbb::parallel_for(std::size_t(0), solids.size(), [&](std::size_t k) {
            parts[i][k] = makePart(_pieces[i], centre, std::move(solids[k]), k == 0);
        });
    });
    std::vector<Birth> births;
    for (std::size_t i = 0; i < parts.size(); ++i)
        if (!parts[i].empty())
            adopt(i, std::move(parts[i]), births);
    return births;
}

void Breakage::feelGas(const GasSampler& gas, double dt) {
    std::vector<std::vector<CrackDust>> made(_pieces.size());
    tbb::parallel_for(std::size_t(0), _pieces.size(), [&](std::size_t i) {
        if (Piece& piece = _pieces[i]; piece.elastic)
            made[i] = brisance::flex(piece, _bodies[piece.is.body], _states[piece.is.body], gas, dt);
        else if (piece.cluster)
            _cells.feelGas(piece, _bodies[piece.is.body], _states[piece.is.body], gas, dt);
    });
    std::ranges::move(gatheredDust(made, _pieces, _stage.scene), std::back_inserter(_dust));
}

void Breakage::strike(const ContactStep& step) {
    std::ranges::move(_cells.strike(step, _pieces, _bodies, _states), std::back_inserter(_dust));
}

std::shared_ptr<const Shard> Breakage::shown(const Piece& piece) {
    const auto isBent = [&](const Node& node) {
        return node.shift.norm() > kVisibleBend * piece.elastic->stuff.spacing;
    };
    if (piece.elastic && (piece.is.awake || piece.is.outdated) &&
        (piece.is.cracked || std::ranges::any_of(piece.elastic->nodes, isBent)))
        return std::make_shared<const Shard>(shardOf(*piece.elastic, piece.is.centre));
    if (piece.cluster && piece.is.number == 0 && !piece.is.cracked && piece.shape->shard.materials.empty())
        return nullptr;
    return piece.shape ? std::shared_ptr<const Shard>(piece.shape, &piece.shape->shard) : nullptr;
}

void Breakage::restore(const std::vector<Piece>& pieces) {
    _pieces = pieces;
    _bodies.erase(_bodies.begin() + std::ptrdiff_t(_sceneBodies), _bodies.end());
    for (const Piece& piece : _pieces) {
        Body body = piece.shape ? Body(_stage, piece) : Body(_stage, piece.is.object, Body::kWhole);
        body.held = piece.is.held;
        if (piece.is.body < int(_bodies.size()))
            _bodies[piece.is.body] = std::move(body);
        else
            _bodies.push_back(std::move(body));
    }
}

} // namespace brisance
