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

constexpr Flag align{"align", Type::choice, "left|center|right", "Where it stands in its region"};
constexpr Flag font{"font", Type::text, "NAME", "On a matrix, a font that the config names"};
constexpr Flag repeat{"repeat", Type::integer, "N", "Scroll or play N times; 0 is for ever"};
constexpr Flag scroll{"scroll", Type::choice, "auto|always|never",
                      "Default: auto, when it does not fit"};
constexpr Flag speed{"speed", Type::number, "N", "Digits or pixels a second"};
constexpr Flag wait{"wait", Type::toggle, "", "Return when it has scrolled or played through", own};
constexpr Flag scale{"scale", Type::number, "N", "Multiply the value by N first"};
constexpr Flag blink_colon{"blink-colon", Type::toggle, "", "Blink the colon each second"};
constexpr Flag tile{"tile", Type::integer, "N", "Which chip of a tiled display, from 1"};

Flags with_layer(Flags flags, std::string_view layer_help) {
    flags.insert(
        flags.end(),
        {
            {"layer", Type::text, "NAME", layer_help},
            {"priority", Type::integer, "N", "The highest is on top; default 0"},
            {"ttl", Type::duration, "DURATION", "Remove the layer after this time, such as 5s"},
            {"tie", Type::toggle, "", "Keep running; remove the layer when this command exits"},
            {"persist", Type::toggle, "", "Show it again after the daemon restarts"},
            {"once", Type::toggle, "", "Remove the layer when it has been seen through"},
            {"turn", Type::duration_or_auto, "DURATION",
             "Rotate with other layers, showing this one for DURATION; auto is one pass"},
            {"blink", Type::toggle, "", "Blink"},
        });
    return flags;
}

Flags with_region(Flags flags) {
    flags = with_layer(std::move(flags), "The layer to replace; default main");
    flags.insert(flags.end(),
                 {
                     {"x", Type::integer, "N", "The region's first digit or column, from 0"},
                     {"y", Type::integer, "N", "Its first row, from 0"},
                     {"width", Type::integer, "N", "Its width; default: up to the edge"},
                     {"height", Type::integer, "N", "Its height; default: up to the edge"},
                 });
    return flags;
}

Flags notify_flags() {
    Flags flags = with_region({align, scroll, speed, repeat, font, wait});
    std::erase_if(flags, [](const Flag& flag) {
        return flag.name == "persist" || flag.name == "once" || flag.name == "turn";
    });
    for (Flag& flag : flags) {
        flag.help = flag.name == "layer"      ? "The layer to replace; default: a new one"
                    : flag.name == "priority" ? "The highest is on top; default 50"
                    : flag.name == "repeat"   ? "Scroll N times; default 1"
                                              : flag.help;
    }
    return flags;
}

Verb fault(std::string_view name, std::string_view summary) {
    return {name, summary, {run_sim_fault}, {display}, {tile}};
}

Verb fault(std::string_view name, std::string_view summary, Operand amount) {
    return {name, summary, {run_sim_fault}, {display, amount}, {tile}};
}

constexpr Operand clocks{"CLOCKS", "How many clocks from now; default 0", Count::optional};

}  // namespace

std::span<const Verb> all_verbs() {
    static const std::vector<Verb> verbs{
        {"list", "List the displays", {run_list}},
        {"status", "Print health, speed and counters", {run_status}, {display_or_all}},
        {"text",
         "Show text",
         {run_lines, text_action},
         {display, {"TEXT", "UTF-8; - shows each line of standard input as it comes"}},
         with_region({align, scroll, speed, repeat, font, wait}),
         "text sign \"Door open\" --layer alert --priority 50 --ttl 10s"},
        {"notify",
         "Show a message once, after those that are waiting",
         {run_lines, notify_action},
         {display, {"TEXT", "UTF-8; - shows each line of standard input"}},
         notify_flags(),
         "notify sign \"The washing is done\""},
        {"number",
         "Show a number",
         {run_lines, number_action},
         {display, {"VALUE", "Such as 42, 21,5°C or unavailable; - follows standard input"}},
         with_region(
             {{"decimals", Type::integer, "N", "Digits after the point, as far as they fit"},
              {"zero-pad", Type::toggle, "", "Fill with zeros from the left"},
              {"hex", Type::toggle, "", "In hexadecimal"},
              {"unit", Type::text, "TEXT",
               "Text after the number; default: what follows it in VALUE"},
              scale,
              align,
              font}),
         "number meter -5.25 --decimals 1 --unit C"},
        {"clock",
         "Show the time",
         {run_action, clock_action},
         {display, {"FORMAT", "As for strftime; default %H:%M", Count::optional}},
         with_region(
             {{"zone", Type::text, "NAME", "A time zone such as Asia/Tokyo"},
              {"locale", Type::text, "NAME", "Name days and months as in de_DE or the like"},
              {"pm", Type::text, "LED", "Light this in the afternoon: dot, or an indicator"},
              blink_colon,
              align,
              font}),
         "clock meter %-I:%M --blink-colon"},
        {"timer",
         "Count down or up",
         {run_action, timer_action},
         {display, {"DURATION", "Such as 90s, 1h30m or 5:00; --up needs none", Count::optional}},
         with_region({{"up", Type::toggle, "", "Count up from 0"},
                      {"wait", Type::toggle, "", "Return when the timer ends", own},
                      {"pause", Type::toggle, "", "Pause the timer in the layer", own},
                      {"resume", Type::toggle, "", "Let it run on", own},
                      {"toggle", Type::toggle, "", "Pause or resume it", own},
                      {"add", Type::duration, "DURATION", "Give it more time", own},
                      blink_colon,
                      align,
                      font}),
         "timer oven 3m --wait"},
        {"bar",
         "Show a level",
         {run_lines, bar_action},
         {display, {"PERCENT", "0 to 100; - follows standard input"}},
         with_region(
             {{"direction", Type::choice, "right|left|up|down", "Which way it grows"}, scale}),
         "bar sign 75"},
        {"image",
         "Show a picture or an animation on a matrix",
         {run_action, image_action},
         {display, {"FILE", "PNG, JPEG, GIF, WebP, BMP, ICO or PNM; - is standard input"}},
         with_region(
             {{"invert", Type::toggle, "", "Light what is dark in the picture", own},
              {"dither", Type::choice, "auto|on|off",
               "Shade with dots on an on/off chip; auto spares pixel art", own},
              {"scroll", Type::toggle, "", "Fit the picture to the height, and scroll it", own},
              {"speed", Type::number, "N", "Pixels a second, with --scroll; default 20", own},
              repeat,
              wait}),
         "image glow fire.gif"},
        {"indicator",
         "Set a named LED",
         {run_action, indicator_action},
         {display, {"NAME", "A name from the config's indicators"}, {"STATE", "on, off or blink"}},
         with_layer({}, "The layer to replace; default indicator-NAME")},
        {"raw",
         "Show a frame",
         {run_frames, raw_action},
         {display, {"HEX", "A byte a digit or pixel; - reads binary frames from standard input"}},
         with_region({}),
         "raw oven 3f065b4f"},
        {"clear",
         "Remove a layer",
         {run_action, clear_action},
         {display},
         {{"layer", Type::text, "NAME", "The layer to remove; default main"},
          {"all", Type::toggle, "", "Remove every layer"}}},
        {"layers", "List who shows what, topmost first", {run_layers}, {display_or_all}},
        {"brightness",
         "Print or set the brightness",
         {run_brightness, brightness_action},
         {display,
          {"PERCENT", "0 is dark, 1 the dimmest, 100 the brightest; +10 and -10 change it",
           Count::optional}},
         {{"fade", Type::duration, "DURATION", "Get there over this time", own}},
         "brightness oven 20 --fade 2s"},
        {"on", "Turn a display on", {run_action, on_action}, {display}},
        {"off", "Turn a display off; it keeps its content", {run_action, off_action}, {display}},
        {"toggle",
         "Turn a display on if it is off, and else off",
         {run_action, toggle_action},
         {display}},
        {"keys",
         "Print key events as they come",
         {run_keys},
         {display_or_all},
         {{"event", Type::choices, "press|release|repeat|long|double",
           "Only this event; may be repeated", own},
          {"count", Type::integer, "N", "End after N events", own}},
         "keys panel --event press --count 1"},
        {"snapshot",
         "Draw what the displays show",
         {run_snapshot},
         {display_or_all},
         {{"hex", Type::toggle, "", "Print the frame as \"ledctl raw\" takes it", own},
          {"png", Type::text, "FILE", "Write a picture; - is standard output", own}}},
        {"watch",
         "Draw the displays live; q quits",
         {run_watch},
         {{"DISPLAY", "Only these displays", Count::any}}},
        {"run",
         "Keep the displays going by a file of rules",
         {run_rules},
         {{"FILE", "The rules; default /etc/aipled/rules.toml", Count::optional}},
         {{"check", Type::toggle, "", "Only look for mistakes in the file", own}},
         "run rules.toml --check"},
        {"doctor",
         "Check the set-up, and say what to do",
         {run_doctor},
         {},
         {{"config", Type::text, "FILE", "The config to check; default: the daemon's", own},
          {"rules", Type::text, "FILE", "The rules to check; default: the service's", own}}},
        {"identify", "Find out how a board is wired", {run_identify}, {display}},
        {"reload", "Make the daemon read its config again", {run_reload}},
        {"forget",
         "Drop what is saved for a display that the config no longer has",
         {run_forget},
         {{"NAME", "A name that \"ledctl doctor\" lists"}}},

        // A family comes right before its members.
        {"sim", "Press keys and cause faults under aipledd --simulate"},
        {"sim press",
         "Press a key, and return when it is up",
         {run_sim_press},
         {display, {"KEY", "Its number or name; 1+2 holds two together"}},
         {{"hold", Type::duration, "DURATION", "How long it is down; default 80ms"},
          {"bounce", Type::duration, "DURATION", "How long its contact chatters"}},
         "sim press panel 3 --hold 2s"},
        {"sim chips", "Print what the chip models hold", {run_sim_chips}, {display}},
        fault("sim power-cycle", "Make the chip lose its state"),
        fault("sim unplug", "Cut the chip's lines and supply"),
        fault("sim plug", "End unplug and stuck-low"),
        fault("sim stuck-low", "Short the data line to ground"),
        fault("sim flip-bit", "Make the chip misread a bit", clocks),
        fault("sim extra-clock", "Make the chip see a clock too many", clocks),
        fault("sim lost-clock", "Make the chip miss a clock", clocks),
        fault("sim crash", "Kill the driver in mid-frame; it starts anew", clocks),
        fault("sim slow-line", "Put a capacitor on the AiP1651's DIO",
              {"MICROSECONDS", "The rise time; 0 takes it away"}),
        fault("sim heat", "Heat the AiP33092", {"CELSIUS", "Its temperature"}),
    };
    return verbs;
}

}  // namespace aipled::client
