#include "core/solids/Breakage.h"

#include "core/solids/Methods.h"

#include <tbb/parallel_for.h>

#include <map>

namespace brisance {

Breakage::Breakage(const PhysicalStage& stage, std::vector<Body>& bodies, std::vector<BodyState>& states)
    : _stage(stage), _bodies(bodies), _states(states), _sceneBodies(bodies.size()),
      _methodOfObject(stage.scene.objects.size()) {
    std::map<const MethodDefinition*, std::shared_ptr<BreakingMethod>> made;
    for (int i = 0; i < int(_sceneBodies); ++i) {
        const MethodDefinition* definition = breakingMethodFor(bodies[i].object());
        if (definition == nullptr)
            continue;
        std::shared_ptr<BreakingMethod>& method = made[definition];
        if (!method) {
            method = definition->make(stage);
            _methods.push_back(method);
        }
        _methodOfObject[bodies[i].index] = method.get();
        start(i, *method);
    }
}

void Breakage::start(int body, BreakingMethod& method) {
    std::vector<Piece> pieces = method.start(_bodies[body], _bodies);
    std::vector<std::optional<Body>> made(pieces.size());
    tbb::parallel_for(0, int(pieces.size()), [&](int i) {
        pieces[i].is.body = i == 0 ? body : int(_bodies.size()) + i - 1;
        pieces[i].is.number = pieces.size() > 1 ? i + 1 : 0;
        if (pieces[i].shape)
            made[i] = method.bodyOf(pieces[i]);
    });
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        if (made[i])
            place(pieces[i].is.body, std::move(*made[i]));
        else
            _bodies[body].held = pieces[i].is.held;
    }
    std::ranges::move(pieces, std::back_inserter(_pieces));
}

void Breakage::feelGas(const GasSampler& gas, double dt) {
    BreakingMethod::DustByPiece made(_pieces.size());
    tbb::parallel_for(std::size_t(0), _pieces.size(), [&](std::size_t i) {
        Piece& piece = _pieces[i];
        made[i] = methodOf(piece).feelGas(piece, _bodies[piece.is.body], _states[piece.is.body], gas, dt);
    });
    addDust(made);
}

void Breakage::strike(const ContactStep& step) {
    for (const auto& method : _methods)
        addDust(method->feelContacts(step, _pieces, _bodies, _states));
}

double Breakage::longestStep() const {
    double longest = std::numeric_limits<double>::infinity();
    for (const Piece& piece : _pieces)
        longest = std::min(longest, methodOf(piece).longestStep(piece));
    return longest;
}

std::vector<Breakage::Birth> Breakage::divide(bool startsStep) {
    if (startsStep)
        _dust.clear();
    std::vector<Division> divisions(_pieces.size());
    tbb::parallel_for(std::size_t(0), _pieces.size(), [&](std::size_t i) {
        Piece& piece = _pieces[i];
        divisions[i] = methodOf(piece).divide(piece, _bodies[piece.is.body], _states[piece.is.body]);
    });
    std::vector<Birth> births;
    for (std::size_t i = 0; i < divisions.size(); ++i) {
        addDust(divisions[i].crumbs, _pieces[i]);
        if (!divisions[i].parts.empty())
            adopt(i, std::move(divisions[i].parts), births);
    }
    return births;
}

void Breakage::adopt(std::size_t parent, std::vector<NewPiece> parts, std::vector<Birth>& births) {
    const Piece::State original = _pieces[parent].is;
    auto number =
        int(std::ranges::count(_pieces, original.object, [](const Piece& piece) { return piece.is.object; }));
    if (original.number == 0 && parts.size() > 1)
        parts.front().piece.is.number = 1;
    for (NewPiece& part : parts) {
        const bool keepsBody = &part == &parts.front();
        if (!keepsBody) {
            part.piece.is.body = int(_bodies.size());
            part.piece.is.number = ++number;
        }
        part.body.nameAfter(part.piece);
        births.push_back({part.piece.is.body, original.body, part.piece.is.centre - original.centre});
        place(part.piece.is.body, std::move(part.body));
        if (keepsBody) {
            _states[original.body] = part.state;
            _pieces[parent] = std::move(part.piece);
        } else {
            _states.push_back(part.state);
            _pieces.push_back(std::move(part.piece));
        }
    }
}

void Breakage::restore(const std::vector<Piece>& pieces) {
    _pieces = pieces;
    _bodies.erase(_bodies.begin() + std::ptrdiff_t(_sceneBodies), _bodies.end());
    for (const Piece& piece : _pieces) {
        Body body = piece.shape ? methodOf(piece).bodyOf(piece) : Body(_stage, piece.is.object, Body::kWhole);
        body.held = piece.is.held;
        place(piece.is.body, std::move(body));
    }
}

/// In place of the body that has that number, or as the next.
void Breakage::place(int index, Body body) {
    if (index < int(_bodies.size()))
        _bodies[index] = std::move(body);
    else
        _bodies.push_back(std::move(body));
}

void Breakage::addDust(const std::vector<CrackDust>& made, const Piece& from) {
    for (const CrackDust& dust : made)
        _dust.emplace_back(dust).mass *= _stage.scene.objects[from.is.object].crackDust;
}

void Breakage::addDust(const BreakingMethod::DustByPiece& made) {
    for (std::size_t i = 0; i < made.size(); ++i)
        addDust(made[i], _pieces[i]);
}

} // namespace brisance
