#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <deque>

#include "client/bus/keys.hpp"
#include "client/draw/terminal.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

constexpr auto frame_time = 40ms;
constexpr auto retry_time = 500ms;
// Properties cost the daemon more than pictures do, and seldom change.
constexpr unsigned looks_a_listing = 5;
constexpr std::size_t events_shown = 4;
// Left for the text above, such as the demo's, if smaller drawings make room for it.
constexpr unsigned rows_spared = 6;

// For the keypad's keys, from the first. The next letter quits.
constexpr std::string_view key_letters = "123456789abcdefghijklmnop";

std::string range_of(std::string_view letters) {
    constexpr std::size_t digits = 9;
    if (letters.size() > digits) {
        return range_of(letters.substr(0, digits)) + " and " + range_of(letters.substr(digits));
    }
    return letters.size() == 1 ? std::string{letters}
                               : fmt::format("{} to {}", letters.front(), letters.back());
}

class Watch {
public:
    explicit Watch(const Invocation& call) : daemon_(call.bus), names_(call.operands) {
        listen_for_keys(daemon_.bus());
        look();
    }

    void run() {
        LiveScreen screen;
        do {
            screen.draw(lines(screen.has_keyboard()));
            take_events(screen.has_keyboard());
            look_or_note_trouble();
        } while (!quit_);
    }

private:
    void look() {
        if (looks_++ % looks_a_listing == 0 || !trouble_.empty()) {
            displays_ = daemon_.displays(names_);
            keypad_ = first_keypad(daemon_.bus(), displays_);
        }
        std::vector<Snapshot> shots;
        shots.reserve(displays_.size());
        for (const DisplayInfo& display : displays_) {
            shots.push_back(daemon_.snapshot(display));
        }
        shots_ = std::move(shots);
    }

    /// The daemon or a display may come back, so only a lost bus ends the watch, at its next wait.
    void look_or_note_trouble() {
        try {
            look();
            trouble_.clear();
        } catch (const Failure& failure) {
            trouble_ = printable(failure.what());
        }
    }

    /// Those that press a key.
    std::string_view letters() const {
        return key_letters.substr(0, keypad_ && keypad_->simulated ? keypad_->key_names.size() : 0);
    }

    std::vector<std::string> lines(bool has_keyboard) const {
        std::vector<std::string> footer{""};
        if (!trouble_.empty()) {
            footer.push_back(trouble_);
        } else if (keypad_) {
            footer.push_back(fmt::format("Keys: {}", fmt::join(events_, ", ")));
        }
        if (!has_keyboard) {
            footer.emplace_back("Ctrl-C quits.");
        } else if (keypad_ && !letters().empty()) {
            footer.push_back(fmt::format("{} press the keys of {}; q quits.", range_of(letters()),
                                         printable(keypad_->name)));
        } else {
            footer.emplace_back("q quits.");
        }

        ArtStyle style = output_style();
        // The cursor rests on a row of its own.
        const std::size_t room = style.rows - 1;
        style.rows -= std::min<unsigned>(style.rows, footer.size() + 1 + rows_spared);
        std::vector<std::string> all = draw_as_text(shots_, style);
        if (all.size() + footer.size() > room) {
            footer.front() = "(There is more: enlarge the terminal, or name fewer displays.)";
            all.resize(room - std::min(room, footer.size()));
        }
        all.insert(all.end(), footer.begin(), footer.end());
        all.resize(std::min(all.size(), room));
        return all;
    }

    void take_events(bool has_keyboard) {
        pollfd keyboard{.fd = has_keyboard ? STDIN_FILENO : -1, .events = POLLIN};
        if (const auto signal =
                daemon_.bus().wait(trouble_.empty() ? frame_time : retry_time, &keyboard)) {
            note(key_event_of(*signal));
        } else if (keyboard.revents != 0) {
            read_keyboard();
        }
    }

    void note(const KeyEvent& event) {
        if (std::any_of(displays_.begin(), displays_.end(), [&](const DisplayInfo& display) {
                return display.name == event.display;
            })) {
            events_.push_back(printable(event.name + ' ' + event.event));
            if (events_.size() > events_shown) {
                events_.pop_front();
            }
        }
    }

    void read_keyboard() {
        constexpr char end_of_input = '\x04';
        std::array<char, 64> typed{};
        const ssize_t count = read(STDIN_FILENO, typed.data(), typed.size());
        quit_ = count == 0 || (count < 0 && errno == EIO);
        // An escape begins the code of a function key, whose digits are no presses.
        for (ssize_t i = 0; i < count && typed[i] != '\x1b'; ++i) {
            const char key = typed[i];
            quit_ = quit_ || key == 'q' || key == 'Q' || key == end_of_input;
            if (const std::size_t place = letters().find(key);
                keypad_ && place != std::string_view::npos) {
                daemon_.bus().send(daemon_.bus().method(keypad_->path, simulator_interface, "Press",
                                                        std::to_string(place + 1), Arguments{}));
            }
        }
    }

    Daemon daemon_;
    std::vector<std::string> names_;
    unsigned looks_ = 0;
    std::vector<DisplayInfo> displays_;
    std::vector<Snapshot> shots_;
    std::optional<DisplayInfo> keypad_;
    std::deque<std::string> events_;
    std::string trouble_;
    bool quit_ = false;
};

}  // namespace

int run_watch(const Invocation& call) {
    if (call.json || !has_terminal()) {
        return run_snapshot(call);
    }
    Watch{call}.run();
    return exit_success;
}

}  // namespace aipled::client
