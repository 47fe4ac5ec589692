#include "ports/gpiod_pins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <map>
#include <system_error>

#include "ports/device_node.hpp"
#include "ports/gpio_lookup.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

// A Pi 5's link dozes after 32 µs of quiet. This is half of that, and far longer than a read.
constexpr Nanos last_read_ahead = std::chrono::microseconds(16);
// Any one call may have been interrupted, or have found the caches cold.
constexpr unsigned calls_to_learn_from = 32;
// Timing a call costs a reading of the clock. An odd number meets both of the clock's edges.
constexpr unsigned writes_between_timings = 7;

// A Pi 5's header is behind PCIe. A write returns before its edge, and writes that have waited for
// the link arrive in a bunch. A read cannot overtake them.
bool posts_writes(const GpioController& controller) {
    return controller.label == "pinctrl-rp1";
}

// The pull makes an unplugged AiP1651 read as no ACK, where a Pi's own pull-down would read as one.
// It outlasts the request on a Pi, so it also keeps every line idle once the daemon has stopped.
/// Null, with the `cause`, if it is refused.
std::unique_ptr<GpioLines> request_pulled(GpioController& controller,
                                          std::span<const unsigned> offsets, LineSetup setup,
                                          std::error_code& cause) {
    for (const bool pull : {true, false}) {
        try {
            return controller.request(offsets, setup, pull);
        } catch (const std::system_error& failure) {
            // Kernels before 5.5 refuse a pull, and so do some controllers.
            cause = failure.code();
        }
    }
    return nullptr;
}

std::unique_ptr<GpioLines> claim_alone(GpioController& controller, unsigned offset,
                                       const LineRequest& request) {
    std::error_code cause;
    if (auto line = request_pulled(controller, {&offset, 1}, request.setup, cause)) {
        return line;
    }
    require_free(controller, offset, request.id);
    throw PortError(fmt::format("{} of {} cannot be an output ({}); choose another line",
                                printable(request.id.label()), describe(controller),
                                cause.message()));
}

}  // namespace

Controllers controllers_of(std::span<const LineRequest> requests) {
    Controllers controllers;
    for (const LineRequest& request : requests) {
        const std::shared_ptr<GpioController> found = find_controller(request.id.gpiochip);
        const auto same = std::find_if(
            controllers.begin(), controllers.end(),
            [&](const auto& other) { return real_path(other->path) == real_path(found->path); });
        controllers.push_back(same == controllers.end() ? found : *same);
    }
    return controllers;
}

GpiodPins::GpiodPins(Controllers controllers, std::span<const LineRequest> requests, Clock& clock)
    : clock_(clock), controllers_(std::move(controllers)) {
    if (requests.size() > max_lines) {
        throw PortError(fmt::format("displays that share lines have {} in all; use at most {}",
                                    requests.size(), max_lines));
    }
    find_offsets(requests);
    // Looking first keeps the free lines still while the owner retries for a busy one.
    for (Line line = 0; line < requests.size(); ++line) {
        require_free(*controllers_[line], offsets_[line], requests[line].id);
    }
    claim(requests);
    for (Line line = 0; line < requests.size(); ++line) {
        posted_ |= posts_writes(*controllers_[line]) ? mask_of(line) : 0;
        outputs_ |= mask_of(line);
        idle_ |= requests[line].setup.idle_high ? mask_of(line) : 0;
    }
    levels_ = idle_;
    flush(outputs_);
}

void GpiodPins::find_offsets(std::span<const LineRequest> requests) {
    // A controller's lines are looked up together, so that two names of one line are found out.
    std::map<GpioController*, std::vector<Line>> lines_of;
    for (Line line = 0; line < requests.size(); ++line) {
        lines_of[controllers_[line].get()].push_back(line);
    }
    offsets_.resize(requests.size());
    for (const auto& [controller, lines] : lines_of) {
        std::vector<LineId> ids;
        for (const Line line : lines) {
            ids.push_back(requests[line].id);
        }
        const std::vector<unsigned> offsets = find_lines(*controller, ids);
        for (std::size_t index = 0; index < lines.size(); ++index) {
            offsets_[lines[index]] = offsets[index];
        }
    }
}

void GpiodPins::claim(std::span<const LineRequest> requests) {
    places_.resize(requests.size());
    for (Line line = 0; line < requests.size(); ++line) {
        const Line other = requests[line].partner.value_or(line);
        if (other != line && controllers_[other] == controllers_[line] && !places_[line].request &&
            !places_[other].request) {
            // If that fails, asking for each alone tells which is at fault.
            std::error_code ignored;
            const std::array both{offsets_[line], offsets_[other]};
            places_[line] = places_[other] = {
                request_pulled(*controllers_[line], both, requests[line].setup, ignored), line,
                other};
        }
    }
    for (Line line = 0; line < requests.size(); ++line) {
        if (!places_[line].request) {
            places_[line] = {claim_alone(*controllers_[line], offsets_[line], requests[line]), line,
                             line};
        }
    }
}

GpiodPins::~GpiodPins() {
    // A line that listens stays an input, since its chip may be driving it.
    GpiodPins::write(outputs_, idle_);
}

Nanos GpiodPins::write(LineMask lines, LineMask levels) {
    const LineMask changes = take_changes(lines, levels);
    const bool is_timed =
        changes != 0 && times_calls_ &&
        (timed_calls_ < calls_to_learn_from || ++writes_ % writes_between_timings == 0);
    const Nanos start = is_timed ? clock_.now() : Nanos{};
    unsigned calls = 0;
    for (LineMask left = changes; left != 0 && error_ == 0; ++calls) {
        left &= ~move(std::countr_zero(left));
    }
    flush(changes);
    const Nanos end = clock_.now();
    if (is_timed && calls == 1) {
        time_call(end - start);
    }
    return end;
}

LineMask GpiodPins::move(Line line) {
    const Place& place = places_[line];
    note(place.request->set((levels_ >> place.first & 1) | (levels_ >> place.second & 1) << 1));
    return mask_of(place.first) | mask_of(place.second);
}

Nanos GpiodPins::call_time() {
    // A posted write makes its edge whenever the link is ready.
    times_calls_ = posted_ == 0;
    return call_time_;
}

void GpiodPins::time_call(Nanos time) {
    quickest_ = std::min(quickest_, time);
    timed_calls_ = std::min(timed_calls_ + 1, calls_to_learn_from);
    call_time_ = timed_calls_ == calls_to_learn_from ? quickest_ : Nanos{};
}

bool GpiodPins::read(Line line) {
    // A port that has failed reads as a released line, which is no ACK and no key.
    return error_ != 0 || note(places_[line].request->get()) != 0;
}

void GpiodPins::listen(Line line) {
    if (error_ == 0 && (outputs_ & mask_of(line)) != 0) {
        note(places_[line].request->make_input());
        flush(mask_of(line));
        outputs_ &= ~mask_of(line);
    }
}

Nanos GpiodPins::drive(Line line, bool level) {
    if (error_ == 0 && (outputs_ & mask_of(line)) == 0) {
        note(places_[line].request->make_output(level));
        flush(mask_of(line));
        outputs_ |= mask_of(line);
        take_changes(mask_of(line), level ? mask_of(line) : 0);
    }
    return set(line, level);
}

void GpiodPins::keep_awake(Line line, Nanos moment) {
    if ((posted_ & mask_of(line)) == 0) {
        return;
    }
    do {
        flush(mask_of(line));
    } while (error_ == 0 && clock_.now() < moment - last_read_ahead);
}

void GpiodPins::flush(LineMask lines) {
    // A board has one such link, so one read serves all its lines.
    if (const LineMask waiting = lines & posted_; waiting != 0 && error_ == 0) {
        note(places_[std::countr_zero(waiting)].request->get());
    }
}

LineMask GpiodPins::take_changes(LineMask lines, LineMask levels) {
    const LineMask changes = error_ == 0 ? (levels ^ levels_) & lines & outputs_ : 0;
    levels_ ^= changes;
    return changes;
}

int GpiodPins::note(int result) {
    if (result < 0) {
        error_ = errno;
    }
    return result;
}

std::unique_ptr<Pins> open_gpiod(std::span<const LineRequest> lines) {
    return std::make_unique<GpiodPins>(controllers_of(lines), lines, real_clock());
}

}  // namespace aipled
