#include "tests/TestClasses.h"

#include "ui/common/Theme.h"
#include "ui/view/ViewportWidget.h"

#include <QApplication>

#ifdef __SANITIZE_THREAD__
#include "tests/ThreadSanitizer.h"
#endif

int main(int argc, char** argv) {
    QSurfaceFormat::setDefaultFormat(brisance::ViewportWidget::requiredFormat());
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QApplication application(argc, argv);
    brisance::applyTheme(application);
#ifdef __SANITIZE_THREAD__
    const brisance::WithoutTbbWorkers withoutWorkers;
#endif
    return brisance::runTestClass();
}
