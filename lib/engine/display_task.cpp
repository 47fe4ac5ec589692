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

// A quick press can fall between scans that are further apart.
constexpr Nanos longest_scan_gap = 100ms;

}  // namespace

DisplayTask::DisplayTask(Pacer& pacer, Channel& channel,
                         std::vector<std::unique_ptr<Driver>> drivers, const KeyPlan& keys,
                         const Counters& counters)
    : pacer_(pacer),
      channel_(channel),
      drivers_(std::move(drivers)),
      scan_at_(keys.tiles.empty() ? Nanos::max() : 0ns),
      report_{.counters = counters} {
    unsigned before = 0;
    for (const KeyTile& tile : keys.tiles) {
        scanners_.emplace_back(tile, before, keys.times);
        before += tile.order.size();
    }
}

void DisplayTask::send() {
    const Scene& scene = channel_.scenes.take();
    const Nanos start = pacer_.now();
    const bool refreshing = start >= refresh_at_;
    // A brightness command would also light a chip that has lost its RAM unnoticed.
    const bool whole = refreshing || scene.brightness != brightness_;
    brightness_ = scene.brightness;

    picture_trouble_ = Trouble::none;
    troubled_tile_ = 0;
    for (std::size_t tile = 0; tile < drivers_.size(); ++tile) {
        Driver& driver = *drivers_[tile];
        if (whole) {
            driver.distrust();
        }
        const Trouble trouble = driver.show(scene.images[tile], scene.brightness);
        if (trouble > picture_trouble_) {
            picture_trouble_ = trouble;
            troubled_tile_ = tile;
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
    const Nanos cpu_before = pacer_.cpu_time();
    for (KeyScanner& scanner : scanners_) {
        const bool was_bad = scanner.was_bad();
        has_news_ |=
            scanner.take(drivers_[scanner.tile()]->scan_keys(), start, channel_, report_.counters);
        if (scanner.was_bad() != was_bad) {
            // The module may have gone or come back; a write finds out, and restores it.
            refresh_at_ = start;
        }
    }
    // One scan alone may have found the caches cold.
    const Nanos this_cost = pacer_.cpu_time() - cpu_before;
    const Nanos cost = std::min(std::exchange(scan_cost_, this_cost), this_cost);
    Nanos period = Nanos::max();
    for (const KeyScanner& scanner : scanners_) {
        period = std::min(period, scanner.period(cost));
    }
    // On a slow line a scan can outlast its period, and must still leave the core to others.
    scan_at_ = std::max(start + period, pacer_.now() + period / 2);
}

bool DisplayTask::publish() {
    Trouble trouble = std::max(picture_trouble_, scans_.late       ? Trouble::slow_keys
                                                 : refreshes_.late ? Trouble::slow_refresh
                                                                   : Trouble::none);
    report_.tile = troubled_tile_;
    for (const KeyScanner& scanner : scanners_) {
        if (scanner.is_failing() && trouble < Trouble::bad_keys) {
            trouble = Trouble::bad_keys;
            report_.tile = scanner.tile();
        }
    }
    has_news_ |= trouble != std::exchange(report_.trouble, trouble);
    channel_.reports.post(report_);
    return std::exchange(has_news_, false);
}

}  // namespace aipled
