#pragma once

#include <memory>
#include <system_error>

namespace aipled {

template <auto release>
struct Releaser {
    template <typename Object>
    void operator()(Object* object) const {
        release(object);
    }
};

/// Owns an object of a C library.
template <typename Object, auto release>
using Handle = std::unique_ptr<Object, Releaser<release>>;

/// For libraries that return a negative errno.
inline int check(int result, const char* what) {
    if (result < 0) {
        throw std::system_error(-result, std::generic_category(), what);
    }
    return result;
}

}  // namespace aipled
