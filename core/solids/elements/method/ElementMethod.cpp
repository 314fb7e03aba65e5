#include "core/solids/elements/method/ElementMethod.h"

#include "core/solids/elements/method/Flexing.h"
#include "core/solids/elements/method/NodeAnchors.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Text.h"

#include <tbb/parallel_for.h>

#include <variant>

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
/// For each second of shocks.
constexpr double kCoreSecondsPerElementSecond = 0.0015;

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

/// How a part moves as a whole. `parentCentre` is its parent's centre of mass as it is now bent.
BodyState motionOfPart(const BulkMotion& bulk, bool held, const Piece& parent, const Vec3& parentCentre,
                       const BodyState& from) {
    BodyState state{{from.pose.worldFromBody() * (bulk.centre - parent.is.centre), from.pose.rotation}};
    if (!held) {
        state.velocity = from.velocity + from.spin.cross(from.pose.rotation * (bulk.centre - parentCentre)) +
                         from.pose.rotation * bulk.velocity;
        state.spin = from.spin + from.pose.rotation * bulk.spin;
    }
    return state;
}

CrackDust crumbOf(double mass, const MaterialConstants& constants, const BodyState& state) {
    const double area = kCrumbAreaFactor * std::cbrt(square(mass / constants.density));
    return {state.pose.position, Vec3::Zero(), state.velocity,
            kCrumbDustFactor * constants.material.dust * area, mass};
}

} // namespace

MethodDefinition ElementMethod::definition() {
    const auto takes = [](const Object& object) {
        return object.motion == Motion::Breakable && object.fracture == Fracture::Elements;
    };
    const auto coreSeconds = [](const Object& object, double /*duration*/, double shockDuration) {
        return kCoreSecondsPerElementSecond * object.elements * shockDuration;
    };
    return {takes, makeMethod<ElementMethod>, coreSeconds};
}

std::vector<Piece> ElementMethod::start(const Body& body, const std::vector<Body>& all) {
    std::vector<Piece> pieces;
    Piece& piece = pieces.emplace_back(Piece{{.object = body.index}, nullptr, fillWithElements(body)});
    for (Node& node : piece.elastic->nodes) {
        node.strength = float(body.object().strengthAt(node.rest.cast<double>() + body.centre));
        node.toughness *= node.strength;
    }
    piece.is.held = anchor(*piece.elastic, body, all, _stage);
    estimateResponse(piece);
    if (piece.is.settlingTime > kMostStepsToSettle * piece.elastic->stuff.longestStep)
        throw InputError("object " + inQuotes(body.name) +
                         ": it is so thin for its size that breaking it would take hours. Thicken it, or "
                         "set Breaks into to cells.");
    return pieces;
}

std::vector<CrackDust> ElementMethod::feelGas(Piece& piece, const Body& body, const BodyState& state,
                                              const GasSampler& gas, double dt) const {
    return piece.elastic ? flex(piece, body, state, gas, dt) : std::vector<CrackDust>();
}

bool ElementMethod::isDueToDivide(const Piece& piece, const Body& body) const {
    if (!piece.elastic)
        return false;
    const Elastic& solid = *piece.elastic;
    if (!piece.is.awake)
        return piece.is.outdated || !body.meetsGas;
    if (piece.is.sinceShaped < kCrossingsBetweenDivisions * solid.stuff.spacing / solid.stuff.waveSpeed())
        return false;
    const auto hasStrayed = [&](const Node& node) {
        return (node.shift - node.seenShift).norm() > kMostNodeDrift * _stage.grid.voxel;
    };
    // An object that was modelled in parts comes apart with no crack.
    const bool strayed = std::ranges::any_of(solid.nodes, hasStrayed);
    return (strayed && piece.is.cracked) || ((strayed || piece.is.outdated) && hasParted(solid));
}

Division ElementMethod::divide(Piece& piece, const Body& body, const BodyState& state) const {
    if (!isDueToDivide(piece, body))
        return {};
    const Elastic& whole = *piece.elastic;
    const Vec3 centre = BulkMotion(whole.nodes).centre;
    std::vector<Elastic> solids = partsOf(whole);
    std::vector<std::variant<CrackDust, NewPiece>> made(solids.size());
    tbb::parallel_for(std::size_t(0), solids.size(), [&](std::size_t i) {
        const bool isHeaviest = i == 0;
        const BulkMotion bulk(solids[i].nodes);
        const bool held = staysHeld(solids[i], whole, isHeaviest);
        const BodyState motion = motionOfPart(bulk, held, piece, centre, state);
        if (!isHeaviest && bulk.mass < kHeaviestCrumb * whole.stuff.elementMass)
            made[i] = crumbOf(bulk.mass, whole.stuff, motion);
        else
            made[i] = pieceOf(std::move(solids[i]), bulk, piece.is, held, motion);
    });
    Division division;
    for (auto& one : made) {
        if (NewPiece* part = std::get_if<NewPiece>(&one))
            division.parts.push_back(std::move(*part));
        else
            division.crumbs.push_back(std::get<CrackDust>(one));
    }
    return division;
}

/// The part's motion as a whole has passed to its body, and its elements keep the rest.
NewPiece ElementMethod::pieceOf(Elastic solid, const BulkMotion& bulk, const Piece::State& parent, bool held,
                                const BodyState& state) const {
    for (Node& node : solid.nodes) {
        node.seenShift = node.shift;
        node.held = node.held && held;
        if (!held)
            node.velocity -= (bulk.velocity + bulk.spin.cross(node.position() - bulk.centre)).cast<float>();
    }
    Piece piece{parent, std::make_shared<const PieceShape>(shapeOf(solid, bulk)), {}};
    Piece::State& is = piece.is;
    is.held = held;
    is.centre = bulk.centre;
    is.sinceShaped = 0;
    is.cracked = true;
    is.outdated = is.awake; // It is shaped once more when it has settled.
    Body body = bodyOf(piece);
    if (solid.elements.size() >= kFewestToFlex && (is.awake || body.meetsGas)) {
        piece.elastic = std::move(solid);
        estimateResponse(piece);
    }
    return {std::move(piece), state, std::move(body)};
}

std::shared_ptr<const Shard> ElementMethod::shown(const Piece& piece) {
    const auto isBent = [&](const Node& node) {
        return node.shift.norm() > kVisibleBend * piece.elastic->stuff.spacing;
    };
    if (piece.elastic && (piece.is.awake || piece.is.outdated) &&
        (piece.is.cracked || std::ranges::any_of(piece.elastic->nodes, isBent)))
        return std::make_shared<const Shard>(brisance::shardOf(*piece.elastic, piece.is.centre));
    return piece.shard();
}

} // namespace brisance
