// The names that releases had for what is now called otherwise. Each part is added to the header that it
// names, for the programs that link a released target.

//> core/support/Sandbox.h
using Allowance = ResourceLimits;

inline std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds,
                                double bytes) {
    return runInForkedSandbox(work, seconds, bytes);
}

//> core/solids/elements/Elastic.h
using Stuff = MaterialConstants;

//> core/solids/elements/Separation.h
using Parting = FracturePlane;

//> core/solids/coupling/GasLoad.h
using GasTouch = GasSampler;

//> core/solids/bodies/Piece.h
class ByteReader;
class ByteWriter;

void putPieces(ByteWriter& out, const std::vector<Piece>& pieces);
std::vector<Piece> getPieces(ByteReader& in);

//> core/solids/Breakage.h
// It brought Flexing.h and CellBreakage.h with it. The first two are in elements/method/Flexing.h today.
void estimateResponse(Piece& piece);
std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                            double dt);

inline void gauge(Piece& piece) {
    estimateResponse(piece);
}

class CellMethod;

class CellBreakage {
public:
    struct Offspring {
        Piece piece;
        BodyState state;
    };

    explicit CellBreakage(const PhysicalStage& stage);

    std::vector<Piece> start(const Body& body, const std::vector<Body>& all);
    std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                                double dt) const;
    void strike(const ContactStep& step, std::vector<Piece>& pieces, const std::vector<Body>& bodies,
                std::vector<BodyState>& states) const;
    std::vector<Offspring> divide(Piece& piece, const BodyState& state) const;

private:
    std::shared_ptr<CellMethod> _method;
};
