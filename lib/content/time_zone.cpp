#include "content/time_zone.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "content/request.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

/// The list that timedatectl reads: "Z NAME …" is a zone, and "L TARGET NAME" another name for one.
std::vector<std::string> read_zone_names() {
    const char* folder = std::getenv("TZDIR");
    std::ifstream list{std::string{folder && *folder ? folder : "/usr/share/zoneinfo"} +
                       "/tzdata.zi"};
    std::vector<std::string> names{"UTC"};
    for (std::string line; std::getline(list, line);) {
        if (line.starts_with("Z ") || line.starts_with("L ")) {
            std::string kind, first, second;
            std::istringstream{line} >> kind >> first >> second;
            names.push_back(kind == "Z" ? first : second);
        }
    }
    return names;
}

/// cctz takes any path as a name, and remembers every name that it is given.
cctz::time_zone load_listed(const std::string& name) {
    static const auto names = read_zone_names();
    const auto listed = std::find_if(names.begin(), names.end(), [&](const std::string& known) {
        return known.size() == name.size() && lower_case(known) == lower_case(name);
    });
    if (listed == names.end()) {
        const auto hint =
            did_you_mean(name, std::vector<std::string_view>(names.begin(), names.end()));
        throw Refusal(Refusal::Cause::invalid_argument,
                      "there is no time zone " + in_quotes(name) +
                          (hint.empty() ? "; \"timedatectl list-timezones\" lists them" : hint));
    }
    cctz::time_zone zone;
    if (!cctz::load_time_zone(*listed, &zone)) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "the time zone " + in_quotes(name) +
                          " is not installed; use a name such as \"Europe/Paris\"");
    }
    return zone;
}

}  // namespace

TimeZone::TimeZone(const std::string& name) {
    if (!name.empty()) {
        named_ = load_listed(name);
    }
}

std::tm TimeZone::local(std::chrono::seconds since_epoch) const {
    std::tm time{};
    if (!named_) {
        // cctz would read /etc/localtime once; tzset looks whether it has changed.
        tzset();
        const auto seconds = static_cast<std::time_t>(since_epoch.count());
        localtime_r(&seconds, &time);
        return time;
    }
    const auto found = named_->lookup(cctz::time_point<cctz::seconds>{since_epoch});
    const cctz::civil_day day{found.cs};
    time.tm_sec = found.cs.second();
    time.tm_min = found.cs.minute();
    time.tm_hour = found.cs.hour();
    time.tm_mday = day.day();
    time.tm_mon = day.month() - 1;
    time.tm_year = static_cast<int>(day.year() - 1900);
    // cctz's week starts on Monday.
    time.tm_wday = (static_cast<int>(cctz::get_weekday(day)) + 1) % 7;
    time.tm_yday = cctz::get_yearday(day) - 1;
    time.tm_isdst = found.is_dst ? 1 : 0;
    time.tm_gmtoff = found.offset;
    time.tm_zone = found.abbr;
    return time;
}

}  // namespace aipled
