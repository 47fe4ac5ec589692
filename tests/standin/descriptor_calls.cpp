// The C library's calls on an open device, and the clock.

#include "libc_symbol.hpp"

#include <sys/ioctl.h>

#include <cstdarg>
#include <ctime>

#include "machine.hpp"

using namespace aipled::standin;

namespace {

/// Runs `ours` if the descriptor is the stand-in's, else `theirs`.
template <typename Ours, typename Theirs>
auto dispatch(int fd, const Ours& ours, const Theirs& theirs) -> decltype(theirs()) {
    {
        const Inside inside;
        if (const auto file = inside.nested() ? nullptr : machine().file_of(fd)) {
            const int result = ours(*file);
            settle_registers();
            return with_errno(result);
        }
    }
    return theirs();
}

}  // namespace

REPLACES int ioctl(int fd, unsigned long request, ...) noexcept {
    va_list rest;
    va_start(rest, request);
    void* argument = va_arg(rest, void*);
    va_end(rest);
    return dispatch(
        fd, [&](OpenFile& file) { return file.ioctl(request, argument); },
        [&] { return NEXT(ioctl)(fd, request, argument); });
}

REPLACES ssize_t write(int fd, const void* bytes, size_t size) {
    const std::span data(static_cast<const std::uint8_t*>(bytes), size);
    return dispatch(
        fd, [&](OpenFile& file) { return file.write(data); },
        [&] { return NEXT(write)(fd, bytes, size); });
}

REPLACES int tcgetattr(int fd, termios* settings) noexcept {
    return dispatch(
        fd, [&](OpenFile& file) { return file.get_termios(*settings); },
        [&] { return NEXT(tcgetattr)(fd, settings); });
}

REPLACES int tcsetattr(int fd, int when, const termios* settings) noexcept {
    return dispatch(
        fd, [&](OpenFile& file) { return file.set_termios(*settings); },
        [&] { return NEXT(tcsetattr)(fd, when, settings); });
}

REPLACES int tcdrain(int fd) {
    return dispatch(
        fd, [](OpenFile& file) { return file.drain(); }, [&] { return NEXT(tcdrain)(fd); });
}

REPLACES int close(int fd) {
    if (const Inside inside; !inside.nested()) {
        const int error = errno;
        machine().detach(fd);
        errno = error;
    }
    return NEXT(close)(fd);
}

REPLACES int clock_gettime(clockid_t clock, timespec* time) noexcept {
    const Inside inside;
    if (inside.nested()) {
        return NEXT(clock_gettime)(clock, time);
    }
    // Stores take effect before the time that is returned, and levels are from after it.
    settle_registers();
    const int result = NEXT(clock_gettime)(clock, time);
    settle_registers();
    return result;
}
