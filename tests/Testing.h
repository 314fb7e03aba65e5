#pragma once

#include "core/support/Error.h"
#include "core/support/Text.h"
#include "tests/TestClasses.h"
#include "tests/support/Scenes.h"

namespace brisance {

/// The message of the Error of that kind that `action` throws, or a note that it threw none.
template <class Kind = InputError, class Action>
std::string refusalOf(Action action) {
    try {
        action();
    } catch (const Kind& error) {
        return error.what();
    }
    return "(it was not refused)";
}

/// Rows for a test that runs under each scheme, in a column named "scheme".
inline void addSchemeRows() {
    QTest::addColumn<Scheme>("scheme");
    QTest::newRow("hllc") << Scheme::Hllc;
    QTest::newRow("donor-acceptor") << Scheme::DonorAcceptor;
}

} // namespace brisance

/// Fails for NaN too.
#define CHECK_BETWEEN(value, low, high)                                                                      \
    do {                                                                                                     \
        const double checked = (value);                                                                      \
        QVERIFY2(checked >= (low) && checked <= (high),                                                      \
                 qPrintable(QString(#value " is %1, not within %2 to %3")                                    \
                                .arg(checked, 0, 'g', 9)                                                     \
                                .arg(double(low), 0, 'g', 9)                                                 \
                                .arg(double(high), 0, 'g', 9)));                                             \
    } while (false)
#define CHECK_NEAR(value, expected, slack) CHECK_BETWEEN(value, (expected) - (slack), (expected) + (slack))
/// Within a share of the expected value.
#define CHECK_CLOSE(value, expected, share) CHECK_NEAR(value, expected, (share)*std::abs(expected))
#define CHECK_SAME_POINT(a, b, slack) CHECK_BETWEEN((Vec3(a) - Vec3(b)).norm(), 0, slack)
#define CHECK_SAYS(message, part)                                                                            \
    do {                                                                                                     \
        const std::string said = std::string().append(message);                                              \
        QVERIFY2(said.find(part) != std::string::npos, said.c_str());                                        \
    } while (false)
