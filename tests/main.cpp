#include "tests/TestClasses.h"

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    return brisance::runTestClass();
}
