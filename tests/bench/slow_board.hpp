#pragma once

#include <filesystem>
#include <string>

#include "chips/catalog.hpp"
#include "session.hpp"

namespace aipled::bench {

/// A board of the stand-in, which must be preloaded, with one chip on its first lines.
class SlowBoard {
public:
    struct Sight {
        /// From the first edge to the last, since the look before.
        Nanos span{};
        std::uint64_t breaches = 0;
    };

    /// Makes a call through libgpiod take `call_time` in all, as nearly as it can.
    SlowBoard(std::filesystem::path aipledd, std::filesystem::path folder, Nanos call_time);

    /// As measured.
    Nanos call_time() const { return call_time_; }

    /// Puts a new chip on the board, and returns the config of a display "d" for it.
    std::string fit(const ChipSpec& spec);
    Session start(const std::string& config) const;
    /// At the board as `process` has it, after the stand-in there has obeyed `request`.
    Sight look(pid_t process, const std::string& request = "{}") const;

private:
    Nanos measure_call();

    std::filesystem::path aipledd_;
    std::filesystem::path folder_;
    /// The stand-in's part of a call.
    Nanos spin_;
    Nanos call_time_{};
};

}  // namespace aipled::bench
