#pragma once

#include <QStandardPaths>
#include <QTest>

#include <iostream>
#include <map>

namespace brisance {

inline auto& testClasses() {
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> classes;
    return classes;
}

template <class Test>
bool registerTest() {
    const QString name = QString(Test::staticMetaObject.className()).section(':', -1);
    return testClasses().try_emplace(name, [] { return std::make_unique<Test>(); }).second;
}

/// The command line is the class, and then QtTest's own arguments, such as the functions to run.
inline int runTestClass() {
    QStringList arguments = QCoreApplication::arguments();
    const auto found = testClasses().find(arguments.value(1));
    if (found == testClasses().end()) {
        std::cerr << "Name a test class:\n";
        for (const auto& [name, make] : testClasses())
            std::cerr << "  " << name.toStdString() << '\n';
        return 2;
    }
    QStandardPaths::setTestModeEnabled(true);
    arguments.removeAt(1);
    return QTest::qExec(found->second().get(), arguments);
}

} // namespace brisance

#define BRISANCE_TEST(Class) const bool registered##Class = registerTest<Class>();
/// The same, for the classes of the window's program.
#define BRISANCE_WINDOW_TEST(Class) BRISANCE_TEST(Class)
