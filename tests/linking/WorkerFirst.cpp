// A program with no Qt application, whose first picture is read by a worker that then ends. Were that worker
// taken for Qt's main thread, the heap would be corrupted at exit, though seldom so that it shows.
#include "render/images/Image.h"

#include <QCoreApplication>

#include <thread>

int main(int count, char** arguments) {
    if (count != 2)
        return 2;
    int width = 0;
    std::jthread([&] { width = brisance::readImage(arguments[1], "picture").width; }).join();
    // This warns unless Qt's main thread is this one, and the test makes warnings fatal.
    const QCoreApplication application(count, arguments);
    return width > 0 ? 0 : 1;
}
