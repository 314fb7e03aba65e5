#pragma once

#include "tests/Running.h"
#include <QTemporaryDir>
#include <QTest>
#include <csignal>
#include <list>
#include <netinet/in.h>
#include <random>
#include <sys/prctl.h>
#include <unistd.h>

namespace brisance {

/// A real Slurm of one node, on the loopback address, with a key and ports of its own. It ends with this
/// object.
class SlurmCluster {
public:
    SlurmCluster() {
        const std::string home = _home.path().toStdString();
        const std::string user = trimmedOutput({"id", "-un"});
        std::random_device random;
        std::string key;
        std::generate_n(std::back_inserter(key), 64, [&] { return char(random()); });
        replaceFile(home + "/key", key);
        permissions(Path(home + "/key"), std::filesystem::perms::owner_read);
        replaceFile(home + "/slurm.conf",
                    joined({"ClusterName=test",
                            "SlurmctldHost=localhost(127.0.0.1)",
                            "SlurmctldPort=" + freePort(),
                            "SlurmdPort=" + freePort(),
                            "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
                            "SlurmUser=" + user,
                            "SlurmdUser=" + user,
                            "AuthInfo=socket=" + home + "/munge",
                            "StateSaveLocation=" + home,
                            "SlurmdSpoolDir=" + home + "/spool",
                            "SlurmctldPidFile=" + home + "/slurmctld.pid",
                            "SlurmdPidFile=" + home + "/slurmd.pid",
                            "ProctrackType=proctrack/linuxproc",
                            "TaskPlugin=task/none",
                            "MailProg=/bin/true",
                            "SelectType=select/cons_tres",
                            "SelectTypeParameters=CR_CPU",
                            "SlurmdParameters=config_overrides",
                            "SchedulerType=sched/builtin",
                            "SchedulerParameters=batch_sched_delay=0,sched_interval=1",
                            "NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=8",
                            "PartitionName=all Nodes=node Default=YES",
                            ""},
                           "\n"));
        startDaemon({"munged", "--foreground", "--force", "--key-file=key",
                     "--socket=" + _home.filePath("munge"), "--pid-file=munged.pid", "--seed-file=seed"});
        if (!QTest::qWaitFor([&] { return std::filesystem::exists(home + "/munge"); }, 20'000))
            return;
        startDaemon({"slurmctld", "-D"});
        if (QTest::qWaitFor([&] { return run({"scontrol", "ping"}).code == 0; }, 20'000))
            startDaemon({"slurmd", "-D", "-N", "node"});
    }

    ~SlurmCluster() {
        if (_daemons.size() == 3 && run({"scancel", "--partition=all"}).code == 0)
            std::ignore = waitUntilIdle();
        for (; !_daemons.empty(); _daemons.pop_back()) {
            _daemons.back().terminate();
            _daemons.back().waitForFinished(5000);
        }
    }

    /// A command that sees this cluster, and no other.
    Outcome run(const QStringList& command, const Path& folder = "/") const {
        return runProgram(environment() + command, folder);
    }
    bool waitUntilIdle() const {
        return QTest::qWaitFor(
            [&] {
                QTest::qSleep(200);
                const Outcome queue = run({"squeue", "--noheader"});
                return queue.code == 0 && queue.out.empty();
            },
            180'000);
    }
    bool isUp() const {
        return _daemons.size() == 3 && trimmedOutput({"sinfo", "--noheader", "--format=%T"}) == "idle";
    }
    std::string log() const { return readFile(_home.filePath("log").toStdString()); }

private:
    QStringList environment() const {
        return {"SLURM_CONF=" + _home.filePath("slurm.conf"), "PATH=/usr/sbin:/usr/bin:/sbin:/bin"};
    }
    std::string trimmedOutput(const QStringList& command) const {
        return std::string(trimmed(run(command).out));
    }

    static std::string freePort() {
        sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof address;
        const int probe = ::socket(AF_INET, SOCK_STREAM, 0);
        const bool bound = ::bind(probe, reinterpret_cast<sockaddr*>(&address), size) == 0 &&
                           ::getsockname(probe, reinterpret_cast<sockaddr*>(&address), &size) == 0;
        ::close(probe);
        return std::to_string(bound ? ntohs(address.sin_port) : 0);
    }

    /// Slurm listens at the address of the machine's name. Where that is not loopback, it is given another
    /// name.
    QStringList onLoopback() const {
        if (trimmedOutput({"getent", "ahostsv4", QSysInfo::machineHostName()}).starts_with("127.0.0.1 "))
            return {};
        const QStringList asRoot =
            ::getuid() == 0 ? QStringList() : QStringList{"--map-current-user", "--keep-caps"};
        return QStringList{"unshare", "--uts"} + asRoot +
               QStringList{"sh", "-c", "hostname localhost && exec \"$@\"", "sh"};
    }

    void startDaemon(const QStringList& command) {
        QProcess& daemon = _daemons.emplace_back();
        daemon.setChildProcessModifier([] { ::prctl(PR_SET_PDEATHSIG, SIGTERM); });
        daemon.setProcessChannelMode(QProcess::MergedChannels);
        daemon.setStandardOutputFile(_home.filePath("log"), QIODevice::Append);
        startProgram(daemon,
                     environment() + (command[0] == "munged" ? QStringList() : onLoopback()) + command,
                     _home.path().toStdString());
    }

    QTemporaryDir _home; ///< With no space in its name, which Slurm's settings cannot hold.
    std::list<QProcess> _daemons;
};

} // namespace brisance
