#pragma once

#include <vector>

#include "chips/driver.hpp"
#include "engine/key_decoder.hpp"
#include "threads/mailbox.hpp"
#include "threads/ring.hpp"

namespace aipled {

/// What a display's chips should hold.
struct Scene {
    /// Counts up, so that a report can say which scene it is about.
    std::uint64_t number = 0;
    /// One a tile.
    std::vector<Image> images;
    unsigned brightness = 0;
};

struct Counters {
    std::uint64_t frames = 0;
    std::uint64_t refreshes = 0;
    std::uint64_t resends = 0;
    std::uint64_t repairs = 0;
    std::uint64_t bad_key_reads = 0;
    std::uint64_t dropped_key_events = 0;
};

struct Report {
    /// The newest scene that was tried, and the newest that has gone out.
    std::uint64_t tried = 0;
    std::uint64_t sent = 0;
    Trouble trouble = Trouble::none;
    /// The tile that has the trouble.
    std::size_t tile = 0;
    double khz = 0;
    Counters counters;
};

/// All that passes between the main thread and the real-time thread for one display.
struct Channel {
    explicit Channel(std::size_t tiles) : scenes(Scene{.images = std::vector<Image>(tiles)}) {}

    Mailbox<Scene> scenes;
    Mailbox<Report> reports;
    Ring<KeyEvent, 256> keys;
};

}  // namespace aipled
