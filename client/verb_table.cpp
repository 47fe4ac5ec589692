#include "client/verb.hpp"
#include "client/verbs/action.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {
namespace {

using Count = Operand::Count;
using Flags = std::vector<Flag>;

constexpr bool own = false;

constexpr Operand display{"DISPLAY", "A name from \"ledctl list\""};
constexpr Operand display_or_all{"DISPLAY", "Only this display", Count::optional};

constexpr Flag align{"align", Type::choice, "left|center|right", "How to align it"};
constexpr Flag font{"font", Type::text, "NAME", "A font from the config, on a matrix"};
constexpr Flag repeat{"repeat", Type::integer, "N", "Scroll or play N times; default 0, for ever"};
constexpr Flag scroll{"scroll", Type::choice, "auto|always|never",
                      "When to scroll; default auto, if it is too long"};
constexpr Flag speed{"speed", Type::number, "N", "Scroll at N digits or pixels a second"};
constexpr Flag wait{"wait", Type::toggle, "", "Wait until it has finished scrolling or playing",
                    own};
constexpr Flag scale{"scale", Type::number, "N", "Multiply the value by N first"};
constexpr Flag blink_colon{"blink-colon", Type::toggle, "", "Blink the colon once a second"};
constexpr Flag tile{"tile", Type::integer, "N", "Which chip of a tiled display, from 1"};

Flags with_layer(Flags flags, std::string_view layer_help) {
    flags.insert(
        flags.end(),
        {
            {"layer", Type::text, "NAME", layer_help},
            {"priority", Type::integer, "N", "A higher one covers a lower one; default 0"},
            {"ttl", Type::duration, "DURATION", "Remove the layer after this time, such as 5s"},
            {"tie", Type::toggle, "", "Keep running; remove the layer when this command exits"},
            {"persist", Type::toggle, "", "Keep it across reboots and restarts of the daemon"},
            {"once", Type::toggle, "", "Show it once, then remove the layer"},
            {"turn", Type::duration_or_auto, "DURATION",
             "Rotate with other layers, showing this one for DURATION or auto (one pass)"},
            {"blink", Type::toggle, "", "Blink once a second"},
        });
    return flags;
}

Flags with_region(Flags flags) {
    flags = with_layer(std::move(flags), "The layer to show it in; default main");
    flags.insert(
        flags.end(),
        {
            {"x", Type::integer, "N", "Start at this digit or column, counted from 0"},
            {"y", Type::integer, "N", "Start at this row, counted from 0"},
            {"width", Type::integer, "N", "Use only N digits or columns; default: to the edge"},
            {"height", Type::integer, "N", "Use only N rows; default: to the edge"},
        });
    return flags;
}

Flags notify_flags() {
    Flags flags = with_region({align, scroll, speed, repeat, font, wait});
    std::erase_if(flags, [](const Flag& flag) {
        return flag.name == "persist" || flag.name == "once" || flag.name == "turn";
    });
    for (Flag& flag : flags) {
        flag.help = flag.name == "layer"      ? "The layer to show it in; default: a new one"
                    : flag.name == "priority" ? "A higher one covers a lower one; default 50"
                    : flag.name == "repeat"   ? "Scroll N times; default 1"
                                              : flag.help;
    }
    return flags;
}

Verb fault(std::string_view name, std::string_view summary, std::string_view examples) {
    return {name, summary, {run_sim_fault}, {display}, {tile}, examples};
}

Verb fault(std::string_view name, std::string_view summary, Operand amount,
           std::string_view examples) {
    return {name, summary, {run_sim_fault}, {display, amount}, {tile}, examples};
}

constexpr Operand clocks{"CLOCKS", "After this many clock pulses; default 0", Count::optional};

}  // namespace

std::span<const Verb> all_verbs() {
    static const std::vector<Verb> verbs{
        {"list", "List the displays", {run_list}, {}, {}, "ledctl list"},
        {"status",
         "Check a display's health, speed and counters",
         {run_status},
         {display_or_all},
         {},
         "ledctl status panel"},
        {"text",
         "Show text, and scroll it if it is too long",
         {run_lines, text_action},
         {display, {"TEXT", "The text; - reads lines from standard input"}},
         with_region({align, scroll, speed, repeat, font, wait}),
         "ledctl text oven 21°C\n"
         "ledctl text sign 'Door open' --layer alert --priority 50 --ttl 10s"},
        {"notify",
         "Show a message once, then go back to what was there",
         {run_lines, notify_action},
         {display, {"TEXT", "The message; - reads one a line from standard input"}},
         notify_flags(),
         "ledctl notify sign 'The washing is done'"},
        {"number",
         "Show a number or a sensor's reading",
         {run_lines, number_action},
         {display,
          {"VALUE", "Such as 42, 21,5°C or unavailable; - reads lines from standard input"}},
         with_region({{"decimals", Type::integer, "N", "Show N decimal places, if they fit"},
                      {"zero-pad", Type::toggle, "", "Add leading zeros"},
                      {"hex", Type::toggle, "", "Show it in hexadecimal"},
                      {"unit", Type::text, "TEXT",
                       "Text after the number; default: what follows it in VALUE"},
                      scale,
                      align,
                      font}),
         "ledctl number meter -5.25 --decimals 1 --unit C\n"
         "echo 48312 | ledctl number meter - --scale 0.001"},
        {"clock",
         "Show the time or the date",
         {run_action, clock_action},
         {display, {"FORMAT", "A strftime format; default %H:%M", Count::optional}},
         with_region(
             {{"zone", Type::text, "NAME", "A time zone such as Asia/Tokyo"},
              {"locale", Type::text, "NAME", "The language of days and months, such as de_DE"},
              {"pm", Type::text, "LED", "The LED that means PM: dot, or an indicator's name"},
              blink_colon,
              align,
              font}),
         "ledctl clock panel --persist\n"
         "ledctl clock meter %-I:%M --pm dot --blink-colon"},
        {"timer",
         "Show a countdown or a stopwatch",
         {run_action, timer_action},
         {display, {"DURATION", "Such as 90s, 1h30m or 5:00; --up needs none", Count::optional}},
         with_region({{"up", Type::toggle, "", "Count up from 0"},
                      {"wait", Type::toggle, "", "Wait until the timer ends", own},
                      {"pause", Type::toggle, "", "Pause the running timer", own},
                      {"resume", Type::toggle, "", "Resume it", own},
                      {"toggle", Type::toggle, "", "Pause or resume it", own},
                      {"add", Type::duration, "DURATION", "Add time to it", own},
                      blink_colon,
                      align,
                      font}),
         "ledctl timer oven 3m\n"
         "ledctl timer oven --add 1m\n"
         "ledctl timer meter --up"},
        {"bar",
         "Show a progress bar or a level",
         {run_lines, bar_action},
         {display, {"PERCENT", "0 to 100; - reads lines from standard input"}},
         with_region({{"direction", Type::choice, "right|left|up|down",
                       "Which way it grows; default right"},
                      scale}),
         "ledctl bar sign 75"},
        {"image",
         "Show a picture or an animation on a matrix",
         {run_action, image_action},
         {display, {"FILE", "PNG, JPEG, GIF, WebP, BMP, ICO or PNM; - reads standard input"}},
         with_region(
             {{"invert", Type::toggle, "", "Swap light and dark", own},
              {"dither", Type::choice, "auto|on|off",
               "Dither on an on/off matrix; default auto, all but pixel art", own},
              {"scroll", Type::toggle, "", "Fit the picture to the height, and scroll it", own},
              {"speed", Type::number, "N", "Pixels a second, with --scroll; default 20", own},
              repeat,
              wait}),
         "ledctl image glow ripple.gif"},
        {"indicator",
         "Switch a single LED, such as the colon or an alarm light",
         {run_action, indicator_action},
         {display, {"NAME", "A name from the config's indicators"}, {"STATE", "on, off or blink"}},
         with_layer({}, "The layer to show it in; default indicator-NAME"),
         "ledctl indicator kitchen colon blink"},
        {"raw",
         "Set segments or pixels directly",
         {run_frames, raw_action},
         {display,
          {"HEX", "One byte for each digit or pixel; - reads binary frames from standard input"}},
         with_region({}),
         "ledctl raw oven 3f065b4f"},
        {"clear",
         "Clear a display, or one of its layers",
         {run_action, clear_action},
         {display},
         {{"layer", Type::text, "NAME", "The layer to remove; default main"},
          {"all", Type::toggle, "", "Remove every layer"}},
         "ledctl clear oven --all\n"
         "ledctl clear oven --layer alert"},
        {"layers",
         "List what is being shown and by whom, top layer first",
         {run_layers},
         {display_or_all},
         {},
         "ledctl layers oven"},
        {"brightness",
         "Set or print the brightness",
         {run_brightness, brightness_action},
         {display,
          {"PERCENT", "0 is dark, 1 the dimmest, 100 the brightest; +10 and -10 change it",
           Count::optional}},
         {{"fade", Type::duration, "DURATION", "Fade to it over this time", own}},
         "ledctl brightness oven 20 --fade 2s\n"
         "ledctl brightness oven +10"},
        {"on", "Turn a display on", {run_action, on_action}, {display}, {}, "ledctl on oven"},
        {"off",
         "Turn a display off; it keeps its content",
         {run_action, off_action},
         {display},
         {},
         "ledctl off oven"},
        {"toggle",
         "Toggle a display between on and off",
         {run_action, toggle_action},
         {display},
         {},
         "ledctl toggle oven"},
        {"keys",
         "Print key presses as they happen, or wait for one",
         {run_keys},
         {display_or_all},
         {{"event", Type::choices, "press|release|repeat|long|double",
           "Only this event; may be repeated", own},
          {"count", Type::integer, "N", "Exit after N events", own}},
         "ledctl keys panel --event press --count 1"},
        {"snapshot",
         "See what the displays show, in the terminal or as a PNG",
         {run_snapshot},
         {display_or_all},
         {{"hex", Type::toggle, "", "Print the frame as \"ledctl raw\" takes it", own},
          {"png", Type::text, "FILE", "Save a PNG; - is standard output", own}},
         "ledctl snapshot\n"
         "ledctl snapshot sign --png sign.png"},
        {"watch",
         "Watch the displays live in the terminal; q quits",
         {run_watch},
         {{"DISPLAY", "Only these displays", Count::any}},
         {},
         "ledctl watch oven sign"},
        {"run",
         "Show readings, follow a schedule and react to keys, from a rules file",
         {run_rules},
         {{"FILE", "The rules; default /etc/aipled/rules.toml", Count::optional}},
         {{"check", Type::toggle, "", "Check the file and exit", own}},
         "ledctl run rules.toml --check\n"
         "ledctl run rules.toml"},
        {"doctor",
         "Find out why something does not work, and how to fix it",
         {run_doctor},
         {},
         {{"config", Type::text, "FILE", "The config to check; default: the daemon's", own},
          {"rules", Type::text, "FILE", "The rules to check; default: the service's", own}},
         "ledctl doctor"},
        {"identify",
         "Fix scrambled digits or pixels: answer questions, get settings to paste",
         {run_identify},
         {display},
         {},
         "ledctl identify oven"},
        {"reload", "Apply changes to the daemon's config", {run_reload}, {}, {}, "ledctl reload"},
        {"forget",
         "Delete the saved state of a display that you removed from the config",
         {run_forget},
         {{"NAME", "A name that \"ledctl doctor\" lists"}},
         {},
         "ledctl forget hall"},

        // A family comes right before its members.
        {"sim",
         "Press keys and cause faults under aipledd --simulate",
         {},
         {},
         {},
         "ledctl sim press panel 3\n"
         "ledctl sim power-cycle oven"},
        {"sim press",
         "Press and release a key",
         {run_sim_press},
         {display, {"KEY", "Its number or name; 1+2 holds two together"}},
         {{"hold", Type::duration, "DURATION", "How long to hold it; default 80ms"},
          {"bounce", Type::duration, "DURATION", "How long its contact bounces"}},
         "ledctl sim press panel 3 --hold 1s"},
        {"sim chips",
         "Print the state of the simulated chips",
         {run_sim_chips},
         {display},
         {},
         "ledctl sim chips oven"},
        fault("sim power-cycle", "Cut the chip's power for a moment",
              "ledctl sim power-cycle oven"),
        fault("sim unplug", "Unplug the module", "ledctl sim unplug panel"),
        fault("sim plug", "Undo unplug and stuck-low", "ledctl sim plug panel"),
        fault("sim stuck-low", "Short the data line to ground", "ledctl sim stuck-low panel"),
        fault("sim flip-bit", "Make the chip misread a bit", clocks, "ledctl sim flip-bit oven 12"),
        fault("sim extra-clock", "Make the chip see an extra clock pulse", clocks,
              "ledctl sim extra-clock oven 12"),
        fault("sim lost-clock", "Make the chip miss a clock pulse", clocks,
              "ledctl sim lost-clock oven 12"),
        fault("sim crash", "Crash the driver in mid-frame; it restarts", clocks,
              "ledctl sim crash oven 12"),
        fault("sim slow-line", "Slow the rise of DIO, as a capacitor does",
              {"MICROSECONDS", "The rise time; 0 undoes it"}, "ledctl sim slow-line panel 20"),
        fault("sim heat", "Heat the AiP33092", {"CELSIUS", "Its temperature"},
              "ledctl sim heat glow 130"),
    };
    return verbs;
}

}  // namespace aipled::client
