#pragma once

#include <map>
#include <optional>
#include <string>

#include "ports/clock.hpp"

namespace aipled {

/// Decides when to save: soon after a person's change, and seldom for a program's stream, which
/// would wear out an SD card. Each subject, such as one display's brightness, is judged alone, so
/// that a stream on one does not delay another.
///
///     changes  x            x x x x            x x x x x x x x x x x x x x x x
///     saves     S            S       S          S                 S
///              0.5 s                3 s of quiet         a minute
class SaveSchedule {
public:
    void note_change(const std::string& subject, Nanos now);
    /// A save has all changes so far.
    void note_save(Nanos now);
    /// Nothing while all is saved.
    std::optional<Nanos> due() const;

private:
    struct Subject {
        Nanos changed_at{};
        /// When to save if it never goes quiet; nothing while it is saved.
        std::optional<Nanos> deadline;
        /// When its saves so far will have been earned.
        Nanos paid_at{};
    };

    std::map<std::string, Subject> subjects_;
};

}  // namespace aipled
