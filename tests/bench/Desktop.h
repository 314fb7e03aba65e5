#pragma once

#include "ui/common/Theme.h"
#include "ui/view/ViewportWidget.h"
#include <QApplication>
#include <QStandardPaths>

namespace brisance {

/// Calls `work` within an application that is set up as the product's is, but with settings of its own.
template <class Work>
void onDesktop(const Work& work) {
    std::string name = "brisance_measure";
    char* program = name.data();
    int count = 1;
    QStandardPaths::setTestModeEnabled(true);
    QSurfaceFormat::setDefaultFormat(ViewportWidget::requiredFormat());
    QApplication application(count, &program);
    applyTheme(application);
    work();
}

} // namespace brisance
