#pragma once

#include <dlfcn.h>
#include <fmt/core.h>

#include "client/errors.hpp"

namespace aipled::client {

/// A shared library that is loaded when a picture needs it, since linking it would slow the start
/// of every other command. It then stays.
class Library {
public:
    /// Throws a Failure that names the Debian package.
    Library(const char* file, const char* package)
        : package_(package), handle_(loaded(dlopen(file, RTLD_NOW))) {}

    template <typename Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(loaded(dlsym(handle_, name)));
    }

private:
    void* loaded(void* address) const {
        if (!address) {
            throw Failure{fmt::format("this format needs the package {}; install it ({})", package_,
                                      dlerror())};
        }
        return address;
    }

    const char* package_;
    void* handle_;
};

}  // namespace aipled::client

/// A function of a Library, with the type that its header gives it.
#define FROM(library, function) (library).find<decltype(function)>(#function)
