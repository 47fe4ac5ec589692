#pragma once

// This comes first in a file that replaces functions of the C library. The headers would
// otherwise rename some of them, or wrap them in checks.
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#undef _FORTIFY_SOURCE

#include <dlfcn.h>

#include <cerrno>

#define REPLACES extern "C" [[gnu::visibility("default")]]

/// The function that this library hides: a sanitizer's, or the C library's.
#define NEXT(name)                                                                             \
    ([] {                                                                                      \
        static const auto next = reinterpret_cast<decltype(&(name))>(dlsym(RTLD_NEXT, #name)); \
        return next;                                                                           \
    }())

namespace aipled::standin {

/// From the kernel's way of failing to the C library's.
inline int with_errno(int result) {
    if (result >= 0) {
        return result;
    }
    errno = -result;
    return -1;
}

}  // namespace aipled::standin
