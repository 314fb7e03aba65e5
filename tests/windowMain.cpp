#include "tests/TestClasses.h"

#include "ui/common/Theme.h"
#include "ui/view/ViewportWidget.h"

#include <QApplication>

int main(int argc, char** argv) {
    QSurfaceFormat::setDefaultFormat(brisance::ViewportWidget::requiredFormat());
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QApplication application(argc, argv);
    brisance::applyTheme(application);
    return brisance::runTestClass();
}
