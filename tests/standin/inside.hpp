#pragma once

#include <utility>

namespace aipled::standin {

/// Marks the thread as running the stand-in's own code, whose calls go straight to the C library.
class Inside {
public:
    Inside() : nested_(std::exchange(marked, true)) {}
    Inside(const Inside&) = delete;
    Inside& operator=(const Inside&) = delete;
    ~Inside() { marked = nested_; }

    bool nested() const { return nested_; }

private:
    // Any other model may allocate on a thread's first use.
    [[gnu::tls_model("initial-exec")]] static inline thread_local bool marked = false;
    bool nested_;
};

}  // namespace aipled::standin
