#include "tests/Testing.h"

#include "render/raytracer/Picture.h"
#include "tests/Running.h"

namespace brisance {

class OutputFailureTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFailedEncodeIsAnErrorAndSparesTheEarlierFile() {
        const ScratchFolder folder;
        replaceFile(folder / "frame", "earlier");
        CHECK_SAYS(refusalOf<Error>([&] { writePng(QImage(), folder / "frame"); }), "Cannot encode");
        CHECK_SAYS(refusalOf<Error>([&] { writeExr(Picture(), folder / "frame"); }), "Cannot encode");
        QCOMPARE(readFile(folder / "frame"), "earlier");
    }

    void aPictureTooLargeForMemoryIsRefusedAtOnce() {
        const ScratchFolder folder;
        const Outcome outcome =
            runProgram(QStringList{"prlimit", "--as=4000000000"} +
                           brisanceCommand({"render", sourcePath("tests/data/format-1/shot.brisance").c_str(),
                                            "--out", "frames", "--size", "16000x16000", "--threads", "1"}),
                       folder / "");
        QCOMPARE(outcome.code, 2);
        CHECK_SAYS(outcome.err, "A picture of 16000x16000 pixels needs");
        CHECK_SAYS(outcome.err, "would fit");
        QVERIFY(!exists(folder / "frames"));
    }
};

BRISANCE_TEST(OutputFailureTest)

} // namespace brisance

#include "OutputFailureTest.moc"
