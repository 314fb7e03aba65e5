#include "core/solids/Piece.h"

namespace brisance {

void putPieces(ByteWriter& out, const std::vector<Piece>& pieces) {
    out.put(pieces.size());
    for (const auto& [facts, shape, elastic] : pieces) {
        out.put(facts);
        out.put(shape != nullptr);
        if (shape) {
            out.putList(shape->shard.mesh.vertices);
            out.putList(shape->shard.mesh.triangles);
            out.put(shape->shard.outerCount);
            out.put(shape->mass);
            out.put(shape->inertia);
            out.put(shape->restCentre);
            out.put(shape->skin);
            out.put(shape->isDebris);
            out.put(shape->hulls.size());
            for (const std::vector<Vec3>& hull : shape->hulls)
                out.putList(hull);
        }
        out.put(elastic.has_value());
        if (elastic) {
            out.put(elastic->stuff);
            out.put(elastic->cracksStarted);
            out.putList(elastic->nodes);
            out.putList(elastic->elements);
        }
    }
}

std::vector<Piece> getPieces(ByteReader& in) {
    std::vector<Piece> pieces;
    for (auto count = in.get<std::size_t>(); count > 0; --count) {
        Piece& piece = pieces.emplace_back();
        piece.is = in.get<Piece::Facts>();
        if (in.get<bool>()) {
            PieceShape shape{{{in.getList<Vec3>(), in.getList<Triangle>()}, in.get<std::size_t>()},
                             in.get<double>(),
                             in.get<Eigen::Matrix3d>(),
                             in.get<Vec3>(),
                             {},
                             in.get<double>(),
                             in.get<bool>()};
            for (auto hulls = in.get<std::size_t>(); hulls > 0; --hulls)
                shape.hulls.push_back(in.getList<Vec3>());
            piece.shape = std::make_shared<const PieceShape>(std::move(shape));
        }
        if (in.get<bool>()) {
            Elastic& elastic = piece.elastic.emplace(Elastic{});
            elastic.stuff = in.get<Stuff>();
            elastic.cracksStarted = in.get<int>();
            elastic.nodes = in.getList<Node>();
            elastic.elements = in.getList<Element>();
            elastic.link();
        }
    }
    return pieces;
}

} // namespace brisance
