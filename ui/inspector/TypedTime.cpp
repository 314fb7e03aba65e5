#include "ui/inspector/TypedTime.h"

#include "core/scene/Units.h"
#include "core/support/Text.h"

#include <QRegularExpression>

namespace brisance {

double parseTyped(const Parameter& parameter, std::string_view text, std::string_view bareUnit,
                  const ShotTiming& timing, int frameInView) {
    static const QRegularExpression remark(R"(\s\([^()]*\)\s*$)");
    static const QRegularExpression inFrames(R"(^(.*[\d.])\s*(f|frames?)\s*$)",
                                             QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression inSeconds(R"([\d.]\s*[mµu]?s\s*$)");
    const QString typed = QString::fromUtf8(text.data(), qsizetype(text.size())).remove(remark);
    const bool isTime = parameter.dimension == Dimension::Time;
    if (const QRegularExpressionMatch match = inFrames.match(typed);
        match.hasMatch() && (isTime || parameter.isMoment)) {
        const double frames = parseQuantity(match.captured(1).toStdString(), Dimension::None);
        if (!isTime)
            return frames;
        return parameter.isMoment ? timing.clockAt(frames - timing.firstFrame)
                                  : frames * (timing.clockAt(frameInView + 1) - timing.clockAt(frameInView));
    }
    if (!isTime && parameter.isMoment && typed.contains(inSeconds))
        return timing.firstFrame + timing.frameOf(parseQuantity(typed.toStdString(), Dimension::Time));
    return parameter.parseNumber(typed.toStdString(), bareUnit);
}

std::string frameRemark(const Parameter& parameter, double number, const ShotTiming& timing) {
    if (!parameter.isMoment || parameter.dimension != Dimension::Time || number == parameter.special ||
        timing.frames < 2)
        return {};
    return " (" + formatNumber(roundedTo(timing.firstFrame + timing.frameOf(number), 0.1), 9) + " f)";
}

} // namespace brisance
