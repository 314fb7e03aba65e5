#pragma once

// The thread sanitizer cannot see how Debian's builds of Qt and TBB order their threads' work, and would
// report every hand-over through them as a race. Suppressing those reports would hide true races in the same
// code, so this makes the order visible instead. Only the `tsan` preset's window tests include it.

#include <QObject>
#include <sanitizer/tsan_interface.h>
#include <tbb/global_control.h>

namespace brisance {

/// While it lives, TBB's tasks run on the thread that asks for them. Races between its workers are left to
/// the tests that compare the results of different numbers of threads.
struct WithoutTbbWorkers {
    tbb::global_control limit{tbb::global_control::max_allowed_parallelism, 1};
};

/// A queued call that tells the sanitizer of its order: it is queued, then run, and then freed.
class AnnotatedCall : public QtPrivate::QSlotObjectBase {
public:
    explicit AnnotatedCall(QSlotObjectBase* call) : QSlotObjectBase(dispatch), _call(call) {
        __tsan_release(this);
    }

private:
    static void dispatch(int operation, QSlotObjectBase* base, QObject* receiver, void** arguments,
                         bool* /*equal*/) {
        auto* self = static_cast<AnnotatedCall*>(base);
        __tsan_acquire(self);
        if (operation == Call) {
            self->_call->call(receiver, arguments);
            __tsan_release(self);
        } else if (operation == Destroy) {
            self->_call->destroyIfLastRef();
            delete self;
        }
    }

    QSlotObjectBase* _call;
};

} // namespace brisance

// The preset has the linker send calls of QMetaObject::invokeMethodImpl here.
#define BRISANCE_INVOKE_METHOD                                                                               \
    "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv"
using InvokeMethod = bool(QObject*, QtPrivate::QSlotObjectBase*, Qt::ConnectionType, void*);
InvokeMethod realInvokeMethod asm("__real_" BRISANCE_INVOKE_METHOD);
InvokeMethod wrappedInvokeMethod asm("__wrap_" BRISANCE_INVOKE_METHOD);

bool wrappedInvokeMethod(QObject* object, QtPrivate::QSlotObjectBase* call, Qt::ConnectionType type,
                         void* result) {
    return realInvokeMethod(object, new brisance::AnnotatedCall(call), type, result);
}
