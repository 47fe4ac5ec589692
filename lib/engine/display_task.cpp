#include "engine/display_task.hpp"

#include <algorithm>

namespace aipled {
namespace {

using namespace std::chrono_literals;

// Most of the chips cannot say that they have lost their state, so it is all sent again this often.
// One refresh mends any fault, which leaves it half a second of the promised two.
constexpr Nanos refresh_period = 1500ms;
constexpr Nanos promised_healing = 2s;
constexpr Nanos retry_period = 250ms;

constexpr Nanos scan_period = 10ms;
constexpr Nanos settling_scan_period = 5ms;
constexpr Nanos failing_scan_period = 50ms;
// A quick press can fall between scans that are further apart.
constexpr Nanos longest_scan_gap = 100ms;
// Fewer bad reads in a row than this are noise, and say nothing about the keys or the module.
constexpr unsigned bad_scans_to_fail = 3;

}  // namespace

DisplayTask::DisplayTask(Pacer& pacer, Channel& channel,
                         std::vector<std::unique_ptr<Driver>> drivers,
                         const std::optional<KeyTimes>& key_times, const Counters& counters)
    : pacer_(pacer),
      channel_(channel),
      drivers_(std::move(drivers)),
      keys_(key_times),
      scan_at_(key_times ? 0ns : Nanos::max()),
      report_{.counters = counters} {}

void DisplayTask::send() {
    const Scene& scene = channel_.scenes.take();
    const Nanos start = pacer_.now();
    const bool refreshing = start >= refresh_at_;
    // A brightness command would also light a chip that has lost its RAM unnoticed.
    const bool whole = refreshing || scene.brightness != brightness_;
    brightness_ = scene.brightness;

    picture_trouble_ = Trouble::none;
    report_.tile = 0;
    for (std::size_t tile = 0; tile < drivers_.size(); ++tile) {
        Driver& driver = *drivers_[tile];
        if (whole) {
            driver.distrust();
        }
        const Trouble trouble = driver.show(scene.images[tile], scene.brightness);
        if (trouble > picture_trouble_) {
            picture_trouble_ = trouble;
            report_.tile = tile;
        }
        const Driver::Counts counts = driver.take_counts();
        report_.counters.resends += counts.resends;
        report_.counters.repairs += counts.repairs;
        pacer_.rest_if_due(pacer_.now());
    }
    for (const auto& driver : drivers_) {
        driver->latch();
    }

    if (whole) {
        time_refresh(start);
    }

    const bool arrived = has_arrived(picture_trouble_);
    if (scene.number != report_.tried || (arrived && scene.number != report_.sent)) {
        has_news_ = true;
        report_.tried = scene.number;
        if (arrived) {
            report_.sent = scene.number;
            ++report_.counters.frames;
        }
    }
    report_.counters.refreshes += refreshing ? 1 : 0;
    report_.khz = drivers_.front()->khz();
    if (!arrived) {
        refresh_at_ = pacer_.now() + retry_period;
    } else if (whole) {
        refresh_at_ = std::max(start + refresh_period, pacer_.now() + retry_period);
    }
}

void DisplayTask::Lateness::note(bool was_late) {
    if (std::exchange(last_was_late, was_late) == was_late) {
        late = was_late;
    }
}

void DisplayTask::time_refresh(Nanos start) {
    // A fault that just escapes one refresh lasts until the end of the next.
    const Nanos end = pacer_.now();
    refreshes_.note(end - last_refresh_.value_or(start - refresh_period) > promised_healing);
    refreshes_.late = refreshes_.late || end - start > promised_healing;
    last_refresh_ = start;
}

void DisplayTask::scan_keys() {
    const Nanos start = pacer_.now();
    scans_.note(start - last_scan_.value_or(start) > longest_scan_gap);
    last_scan_ = start;
    const KeyScan scan = drivers_.front()->scan_keys();
    const bool was_bad = bad_scans_ > 0;
    const bool bad = scan.trouble != Trouble::none;
    report_.counters.bad_key_reads += bad ? 1 : 0;
    bad_scans_ = bad ? std::min(bad_scans_ + 1, bad_scans_to_fail) : 0;
    const bool failing = bad_scans_ == bad_scans_to_fail;
    if (bad != was_bad) {
        // The module may have gone or come back; a write finds out, and restores it.
        refresh_at_ = start;
    }

    // A module that has gone holds no key.
    if (!bad || failing) {
        for (const KeyEvent& event : keys_->feed(scan.key, start)) {
            channel_.keys.push(event);
            has_news_ = true;
        }
    }
    const Nanos period = keys_->is_settling() ? settling_scan_period
                         : failing            ? failing_scan_period
                                              : scan_period;
    // On a slow line a scan can outlast its period, and must still leave the core to others.
    scan_at_ = std::max(start + period, pacer_.now() + period / 2);
}

bool DisplayTask::publish() {
    const Trouble trouble =
        std::max(picture_trouble_, bad_scans_ == bad_scans_to_fail ? Trouble::bad_keys
                                   : scans_.late                   ? Trouble::slow_keys
                                   : refreshes_.late               ? Trouble::slow_refresh
                                                                   : Trouble::none);
    has_news_ |= trouble != std::exchange(report_.trouble, trouble);
    channel_.reports.post(report_);
    return std::exchange(has_news_, false);
}

}  // namespace aipled
