// brisance_tests CLASS [QtTest's own arguments, such as the functions to run]
#include "tests/Testing.h"

#include "ui/common/Theme.h"
#include "ui/view/ViewportWidget.h"

#include <QApplication>
#include <QStandardPaths>

#include <iostream>

int main(int argc, char** argv) {
    using namespace brisance;
    const auto found = testClasses().find(argc > 1 ? argv[1] : "");
    if (found == testClasses().end()) {
        std::cerr << "Name a test class:\n";
        for (const auto& [name, test] : testClasses())
            std::cerr << "  " << name << '\n';
        return 2;
    }
    QStandardPaths::setTestModeEnabled(true);
    QSurfaceFormat::setDefaultFormat(ViewportWidget::requiredFormat());
    std::unique_ptr<QCoreApplication> application;
    if (found->second.needsDisplay) {
        QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
        application = std::make_unique<QApplication>(argc, argv);
        applyTheme(*qApp);
    } else {
        application = std::make_unique<QCoreApplication>(argc, argv);
    }
    QStringList arguments = QCoreApplication::arguments();
    arguments.removeAt(1);
    return QTest::qExec(found->second.make().get(), arguments);
}
