#pragma once

#include "engine/channel.hpp"

namespace aipled {

/// One chip's keys on the real-time thread: from its scans to the display's events.
class KeyScanner {
public:
    /// `before` is how many keys the display has on earlier tiles.
    KeyScanner(KeyTile keys, unsigned before, const KeyTimes& times);

    std::size_t tile() const { return keys_.tile; }
    /// Returns whether it has put an event in the channel.
    bool take(const KeyScan& scan, Nanos now, Channel& channel, Counters& counters);

    bool was_bad() const { return bad_scans_ > 0; }
    bool is_failing() const;
    /// How soon the next scan should follow, where one takes `cost` of the core.
    Nanos period(Nanos cost) const;

private:
    bool tell(const KeyEvent& event, Channel& channel);

    KeyTile keys_;
    unsigned before_;
    KeyDecoder decoder_;
    Nanos debounce_;
    unsigned bad_scans_ = 0;
    /// The keys whose press has gone into the channel, and whose release has not.
    KeySet told_ = 0;
};

}  // namespace aipled
