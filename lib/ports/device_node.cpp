#include "ports/device_node.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

#include "text/printable.hpp"

namespace aipled {
namespace {

namespace fs = std::filesystem;

std::string how_to_get_access(const std::string& path) {
    constexpr mode_t group_access = S_IRGRP | S_IWGRP;
    struct stat node {};
    std::array<char, 4096> buffer{};
    group entry{};
    group* found = nullptr;
    if (stat(path.c_str(), &node) == 0 && node.st_gid != 0) {
        getgrgid_r(node.st_gid, &entry, buffer.data(), buffer.size(), &found);
    }
    // A getty takes its port from the group dialout.
    if (found && std::string_view(found->gr_name) == "tty") {
        return "a login is on this port: turn the serial login shell off in raspi-config, or "
               "remove "
               "the port's console= from cmdline.txt, and reboot";
    }
    if (found && (node.st_mode & group_access) == group_access) {
        return fmt::format("add the daemon's user to the group {} and restart it",
                           in_quotes(found->gr_name));
    }
    return "give a group of the daemon's user access to it with a udev rule";
}

/// Anyone may read /proc/locks, whose rows are "1: FLOCK ADVISORY WRITE PID MAJOR:MINOR:INODE".
std::string pid_that_locked(const struct stat& node) {
    const std::string wanted =
        fmt::format("{:02x}:{:02x}:{}", major(node.st_dev), minor(node.st_dev), node.st_ino);
    std::ifstream locks("/proc/locks");
    for (std::string row; std::getline(locks, row);) {
        std::string skipped;
        std::string pid;
        std::string file;
        std::istringstream(row) >> skipped >> skipped >> skipped >> skipped >> pid >> file;
        if (file == wanted && pid != "0") {
            return pid;
        }
    }
    return {};
}

/// A process may end while it is listed, so errors only end the listing.
std::vector<fs::path> entries_of(const fs::path& folder) {
    std::vector<fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
        entries.push_back(at->path());
    }
    return entries;
}

std::string pid_that_opened(const std::string& path) {
    for (const fs::path& process : entries_of("/proc")) {
        std::string pid = process.filename();
        if (pid.find_first_not_of("0123456789") != std::string::npos ||
            pid == std::to_string(getpid())) {
            continue;
        }
        for (const fs::path& link : entries_of(process / "fd")) {
            std::error_code error;
            if (fs::read_symlink(link, error) == path) {
                return pid;
            }
        }
    }
    return {};
}

}  // namespace

std::string real_path(const std::string& path) {
    std::error_code error;
    const fs::path real = fs::canonical(path, error);
    return error ? path : real.string();
}

PortError device_error(const std::string& path, int error, std::string_view if_absent) {
    const std::string name = printable(path);
    switch (error) {
        case ENOENT:
            return PortError(fmt::format("{} does not exist; {}", name, if_absent));
        case EACCES:
            return PortError(
                fmt::format("{}: permission denied; {}", name, how_to_get_access(path)));
        case EPERM:
            return PortError(
                fmt::format("{}: operation not permitted; allow it with DeviceAllow= in `systemctl "
                            "edit aipledd`",
                            name));
        default:
            return PortError(fmt::format("{} cannot be used ({}); {}", name,
                                         std::generic_category().message(error), if_absent));
    }
}

std::string holder_of(const std::string& path) {
    struct stat node {};
    std::string pid = stat(path.c_str(), &node) == 0 ? pid_that_locked(node) : "";
    if (pid.empty()) {
        pid = pid_that_opened(path);
    }
    if (pid.empty()) {
        return "another program";
    }
    std::string command;
    std::getline(std::ifstream("/proc/" + pid + "/comm"), command);
    return command.empty() ? "process " + pid
                           : fmt::format("{} (process {})", in_quotes(command), pid);
}

}  // namespace aipled
