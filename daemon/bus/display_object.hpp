#pragma once

#include <map>

#include "daemon/bus/bus.hpp"
#include "daemon/display/display.hpp"
#include "daemon/display/keypad.hpp"

namespace aipled {

/// One display on the bus: the parts that its interfaces work on, and its signals.
class DisplayObject {
public:
    DisplayObject(EventLoop& loop, Bus& bus, const WallClock& clock, const DisplayConfig& config,
                  std::shared_ptr<Fonts> fonts);
    ~DisplayObject() {
        keypad_.reset();
        withdraw();
    }
    DisplayObject(const DisplayObject&) = delete;
    DisplayObject& operator=(const DisplayObject&) = delete;

    /// Call `attach` next. Takes the object off the bus if a constant property changes; `publish`
    /// puts it back.
    void reconfigure(const DisplayConfig& config, std::shared_ptr<Fonts> fonts);
    void attach(Group& group, std::size_t place);
    void publish(bool simulated);
    /// Takes in the real-time thread's news.
    void poll();

    /// Answers a call at a later moment.
    void reply_at(Nanos moment, const Call& call);

    Link& link() { return link_; }
    Display& display() { return display_; }
    /// The wire's, unless the picture does not get that far.
    Health health() const;
    /// Throws Refusal if there are no keys, or they are not scanned.
    Keypad& keypad();

    std::function<void()> on_health_change;

private:
    void withdraw();
    void make_keypad();
    void send_due_replies();

    Bus& bus_;
    std::string path_;
    Link link_;
    Display display_;
    std::optional<Keypad> keypad_;
    std::vector<Slot> slots_;
    std::multimap<Nanos, LateReply> timed_replies_;
    Timer reply_timer_;
};

/// One file each has the members of an interface.
struct Interface {
    const char* name;
    const sd_bus_vtable* members;
};
extern const Interface display_members;
extern const Interface keypad_members;
extern const Interface simulator_members;

/// Appends the names of the indicators whose bits are set in `lit`.
void append_indicators(Message out, const Surface& surface, std::uint64_t lit);

template <void (*handle)(DisplayObject&, Call&)>
constexpr auto display_method = method_of<DisplayObject, handle>;

}  // namespace aipled
