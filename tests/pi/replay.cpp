// replay CHIP pins|uart: plays what a host did into a chip model that has just been powered up, and
// prints whether it is lit and its RAM in hex. Each line of the input is one of
//
//   PIN 0|1|z      the host drives the pin low or high, or lets go of it
//   uart BYTE...   the host sends these bytes (in hex) without a gap

#include <fmt/core.h>

#include <iostream>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "sim/board.hpp"
#include "virtual_clock.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

const ChipSpec& chip_named(std::string_view name) {
    for (const ChipSpec& spec : all_chips()) {
        if (spec.name == name) {
            return spec;
        }
    }
    throw std::runtime_error(fmt::format("no chip is called {}", name));
}

/// An emulator's timing is not true, so each step is given all the time that any chip wants.
class Replay {
public:
    Replay(const ChipSpec& spec, bool uart) {
        std::array<std::optional<Line>, pin_count> lines;
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            if (!spec.pins[pin].name.empty()) {
                lines[pin] = setups_.size();
                names_.push_back(spec.pins[pin].name);
                setups_.push_back(spec.pins[pin].setup);
            }
        }
        listening_.resize(setups_.size());
        board_ = std::make_unique<sim::Board>(clock_, setups_);
        chip_ = board_->fit(spec.chip, lines);
        if (uart) {
            serial_ = board_->open_serial();
        } else {
            pins_ = board_->open_pins();
        }
        clock_.sleep(1s);
    }

    void step(const std::string& text) {
        std::istringstream words(text);
        std::string what;
        words >> what;
        const auto name = std::find(names_.begin(), names_.end(), what);
        if (char level = 0; pins_ && name != names_.end() && words >> level) {
            move(name - names_.begin(), level);
        } else if (serial_ && what == "uart") {
            send(words);
        } else {
            throw std::runtime_error(fmt::format("cannot play \"{}\"", text));
        }
    }

    sim::View view() { return board_->view(chip_); }

private:
    void move(Line line, char level) {
        if (setups_[line].drive == Drive::open_drain) {
            pins_->set(line, level != '0');
        } else if (level == 'z') {
            pins_->listen(line);
            listening_[line] = true;
        } else if (listening_[line]) {
            pins_->drive(line, level == '1');
            listening_[line] = false;
        } else {
            pins_->set(line, level == '1');
        }
        clock_.sleep(10us);
    }

    void send(std::istream& words) {
        std::vector<std::uint8_t> bytes;
        for (unsigned byte = 0; words >> std::hex >> byte;) {
            bytes.push_back(byte);
        }
        serial_->write(bytes);
        clock_.wait_until(serial_->drain() + 10ms);
    }

    VirtualClock clock_;
    std::vector<std::string_view> names_;
    std::vector<LineSetup> setups_;
    std::vector<bool> listening_;
    std::unique_ptr<sim::Board> board_;
    std::size_t chip_ = 0;
    std::unique_ptr<Pins> pins_;
    std::unique_ptr<Serial> serial_;
};

}  // namespace
}  // namespace aipled

int main(int argc, char** argv) try {
    if (argc != 3) {
        throw std::runtime_error("usage: replay CHIP pins|uart");
    }
    aipled::Replay replay(aipled::chip_named(argv[1]), std::string_view(argv[2]) == "uart");
    for (std::string text; std::getline(std::cin, text);) {
        replay.step(text);
    }
    const aipled::sim::View view = replay.view();
    fmt::print("{} ", view.lit ? "lit" : "dark");
    for (const std::uint8_t byte : view.image) {
        fmt::print("{:02x}", byte);
    }
    fmt::print("\n");
} catch (const std::exception& error) {
    std::cerr << "replay: " << error.what() << '\n';
    return 1;
}
