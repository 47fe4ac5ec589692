// The C library's calls that take a path. Besides the folder, they show the entries of sysfs by
// which libgpiod and libserialport recognise their devices.

#include "libc_symbol.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <climits>
#include <cstdarg>
#include <cstdlib>
#include <cstring>

#include "machine.hpp"

// Older binaries and fortified ones call these.
REPLACES int __lxstat(int version, const char* path, struct stat* status);
REPLACES int __open_2(const char* path, int flags);
REPLACES int __open64_2(const char* path, int flags);
REPLACES char* __realpath_chk(const char* path, char* resolved, size_t size);

namespace aipled::standin {
namespace {

constexpr std::string_view gpio_number = "254:0\n";
constexpr std::string_view tty_class = "/sys/class/tty/";

std::string file_for(const Inside& inside, const char* path) {
    return inside.nested() ? path : machine().redirect(path).value_or(path);
}

std::shared_ptr<Device> device_of_kind(const std::string& path, std::string_view kind) {
    auto device = machine().device(path);
    return device && device->spec.kind == kind ? device : nullptr;
}

std::shared_ptr<Device> uart_in_sysfs(std::string_view path) {
    return device_of_kind("/dev/" + std::string(path.substr(tty_class.size())), "uart");
}

int file_holding(std::string_view text) {
    const int fd = memfd_create("sysfs", MFD_CLOEXEC);
    return pwrite(fd, text.data(), text.size(), 0) < 0 ? -1 : fd;
}

/// "/sys/bus/gpio/devices/NAME/dev", for a controller that is there.
bool is_gpio_number(const Inside& inside, std::string_view path) {
    constexpr std::string_view devices = "/sys/bus/gpio/devices/";
    if (inside.nested() || !path.starts_with(devices)) {
        return false;
    }
    path.remove_prefix(devices.size());
    return device_of_kind("/dev/" + std::string(path.substr(0, path.find('/'))), "gpiochip") !=
           nullptr;
}

int open_path(int folder, const char* path, int flags, mode_t mode) {
    const Inside inside;
    if (is_gpio_number(inside, path)) {
        return file_holding(gpio_number);
    }
    const bool located = path[0] == '/' || folder == AT_FDCWD;
    const std::string file = located ? file_for(inside, path) : path;
    if (file != path && (flags & O_DIRECTORY) == 0) {
        if (const std::string node = machine().disguise(file); node != file) {
            return with_errno(machine().open_device(node, flags));
        }
    }
    return NEXT(openat64)(folder, file.c_str(), flags, mode);
}

mode_t mode_in(int flags, va_list rest) {
    return (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
}

template <typename Status>
int stat_path(const char* path, Status* status, int (*next)(const char*, Status*)) {
    const Inside inside;
    if (!inside.nested() && std::string_view(path).starts_with(tty_class)) {
        *status = {};
        status->st_mode = S_IFLNK;
        return with_errno(uart_in_sysfs(path) ? 0 : -ENOENT);
    }
    const std::string file = file_for(inside, path);
    const int result = next(file.c_str(), status);
    if (result == 0 && file != path && S_ISREG(status->st_mode)) {
        if (const auto device = machine().device(machine().disguise(file))) {
            status->st_mode = (status->st_mode & ~S_IFMT) | S_IFCHR;
            status->st_rdev = makedev(device->spec.kind == "gpiochip" ? 254 : 253, 0);
        }
    }
    return result;
}

char* give_path(const std::string& path, char* buffer) {
    return buffer ? static_cast<char*>(std::memcpy(buffer, path.c_str(), path.size() + 1))
                  : strdup(path.c_str());
}

}  // namespace
}  // namespace aipled::standin

using namespace aipled::standin;

#define OPEN_WITH_MODE(folder)                \
    va_list rest;                             \
    va_start(rest, flags);                    \
    const mode_t mode = mode_in(flags, rest); \
    va_end(rest);                             \
    return open_path(folder, path, flags, mode)

REPLACES int open(const char* path, int flags, ...) {
    OPEN_WITH_MODE(AT_FDCWD);
}

REPLACES int open64(const char* path, int flags, ...) {
    OPEN_WITH_MODE(AT_FDCWD);
}

REPLACES int openat(int folder, const char* path, int flags, ...) {
    OPEN_WITH_MODE(folder);
}

REPLACES int openat64(int folder, const char* path, int flags, ...) {
    OPEN_WITH_MODE(folder);
}

int __open_2(const char* path, int flags) {
    return open_path(AT_FDCWD, path, flags, 0);
}

int __open64_2(const char* path, int flags) {
    return open_path(AT_FDCWD, path, flags, 0);
}

REPLACES DIR* opendir(const char* path) {
    const Inside inside;
    return NEXT(opendir)(file_for(inside, path).c_str());
}

REPLACES int access(const char* path, int mode) noexcept {
    const Inside inside;
    return is_gpio_number(inside, path) ? 0 : NEXT(access)(file_for(inside, path).c_str(), mode);
}

REPLACES int stat(const char* path, struct stat* status) noexcept {
    return stat_path(path, status, NEXT(stat));
}

REPLACES int stat64(const char* path, struct stat64* status) noexcept {
    return stat_path(path, status, NEXT(stat64));
}

REPLACES int lstat(const char* path, struct stat* status) noexcept {
    return stat_path(path, status, NEXT(lstat));
}

REPLACES int lstat64(const char* path, struct stat64* status) noexcept {
    return stat_path(path, status, NEXT(lstat64));
}

int __lxstat(int /*version*/, const char* path, struct stat* status) {
    return lstat(path, status);
}

REPLACES ssize_t readlink(const char* path, char* target, size_t size) noexcept {
    const Inside inside;
    if (inside.nested()) {
        return NEXT(readlink)(path, target, size);
    }
    if (std::string_view(path).starts_with(tty_class)) {
        const auto uart = uart_in_sysfs(path);
        const std::string_view bus = uart && uart->name.starts_with("ttyUSB") ? "usb1" : "soc";
        return with_errno(uart ? static_cast<int>(bus.copy(target, size)) : -ENOENT);
    }
    const ssize_t length = NEXT(readlink)(file_for(inside, path).c_str(), target, size);
    return length < 0 ? length
                      : static_cast<ssize_t>(
                            machine().disguise(std::string(target, length)).copy(target, size));
}

REPLACES char* realpath(const char* path, char* resolved) noexcept {
    const Inside inside;
    if (inside.nested()) {
        return NEXT(realpath)(path, resolved);
    }
    if (std::string_view(path) == "/sys/dev/char/254:0/subsystem") {
        return give_path("/sys/bus/gpio", resolved);
    }
    if (std::string_view(path) == "/sys/dev/char/253:0/subsystem") {
        return give_path("/sys/class/misc", resolved);
    }
    std::array<char, PATH_MAX> file{};
    return NEXT(realpath)(file_for(inside, path).c_str(), file.data())
               ? give_path(machine().disguise(file.data()), resolved)
               : nullptr;
}

char* __realpath_chk(const char* path, char* resolved, size_t /*size*/) {
    return realpath(path, resolved);
}
