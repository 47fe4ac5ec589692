// Preloaded after the stand-in, this shows a process the device tree, units and hardware clock
// under the folder $AIPLED_BOARD. With $AIPLED_RT_GROUP_SCHED it acts as a kernel of that kind.

#include "libc_symbol.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace {

std::string on_board(const char* path) {
    const char* folder = secure_getenv("AIPLED_BOARD");
    for (const char* tree : {"/proc/device-tree", "/etc/systemd", "/run/systemd/timesync",
                             "/run/systemd/units", "/sys/class/rtc"}) {
        if (folder != nullptr && std::string_view(path).starts_with(tree)) {
            return std::string(folder) + path;
        }
    }
    return path;
}

bool has_rt_groups() {
    return secure_getenv("AIPLED_RT_GROUP_SCHED") != nullptr;
}

}  // namespace

REPLACES FILE* fopen64(const char* path, const char* mode) {
    return NEXT(fopen64)(on_board(path).c_str(), mode);
}

REPLACES int stat(const char* path, struct stat* status) noexcept {
    return NEXT(stat)(on_board(path).c_str(), status);
}

REPLACES int lstat(const char* path, struct stat* status) noexcept {
    return NEXT(lstat)(on_board(path).c_str(), status);
}

// The C++ library lists a folder through one of these two, by its version.

REPLACES DIR* opendir(const char* path) {
    return NEXT(opendir)(on_board(path).c_str());
}

REPLACES int openat64(int folder, const char* path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
    const mode_t mode = creates ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return NEXT(openat64)(folder, on_board(path).c_str(), flags, mode);
}

REPLACES int getrlimit64(__rlimit_resource_t resource, rlimit64* limit) noexcept {
    if (resource == RLIMIT_RTPRIO && has_rt_groups()) {
        *limit = {49, 49};
        return 0;
    }
    return NEXT(getrlimit64)(resource, limit);
}

REPLACES int pthread_setschedparam(pthread_t thread, int policy,
                                   const sched_param* parameters) noexcept {
    return policy == SCHED_FIFO && has_rt_groups()
               ? EPERM
               : NEXT(pthread_setschedparam)(thread, policy, parameters);
}
