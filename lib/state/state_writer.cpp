#include "state/state_writer.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "state/base64.hpp"

namespace aipled {
namespace {

using nlohmann::json;
using std::chrono::milliseconds;
using Sink = std::function<void(std::string_view)>;

/// Writes JSON, or with no sink only measures it. It builds no `json` tree, whose destructor
/// allocates and so aborts when memory is short.
class Writer {
public:
    explicit Writer(const Sink* sink = nullptr) : sink_(sink) {}

    SavedSize size() const { return size_; }

    void state(const State& state) {
        put(R"({"version":)", state_version, R"(,"displays":{)");
        each(state, [&](const auto& entry) { display(entry.first, entry.second); });
        put("}}\n");
    }

    void display(const std::string& name, const DisplayState& display) {
        if (display.brightness.value_or(0) > max_brightness) {
            throw std::runtime_error("a brightness is not from 0 to 100");
        }
        put(name, R"(:{"power":)", display.power);
        if (display.brightness) {
            put(R"(,"brightness":)", *display.brightness);
        }
        put(R"(,"layers":[)");
        each(display.layers, [&](const SavedLayer& one) { layer(*one.request, one); });
        put("]}");
    }

    void layer(const Request& request, const SavedLayer& times) {
        put(R"({"content":)");
        std::visit([&](const auto& what) { content(what); }, request.content);
        put(R"(,"shown-at-ms":)", times.shown_at.count());
        if (times.paused_at) {
            put(R"(,"paused-at-ms":)", times.paused_at->count());
        } else if (times.delay.count() > 0) {
            put(R"(,"delay-ms":)", times.delay.count());
        }
        put(R"(,"options":{)");
        each(request.options, [&](const auto& option) {
            std::visit([&](const auto& value) { this->put(option.first, ":", value); },
                       option.second);
        });
        put("}}");
    }

private:
    void content(const TextRequest& r) { put(R"("text","text":)", r.text); }
    void content(const NumberRequest& r) { put(R"("number","value":)", r.value); }
    void content(const ClockRequest& r) { put(R"("clock","format":)", r.format); }
    void content(const TimerRequest& r) { put(R"("timer","ms":)", r.duration.count()); }
    void content(const BarRequest& r) { put(R"("bar","percent":)", r.percent); }
    void content(const FrameRequest& r) { put(R"("frame","frame":)", r.frame); }
    void content(const IndicatorRequest& r) {
        put(R"("indicator","name":)", r.name, R"(,"state":)", r.state);
    }
    void content(const AnimationRequest& r) {
        put(R"("animation","frames":[)");
        each(r.steps, [&](const AnimationRequest::Step& step) {
            put(R"({"frame":)", step.frame, R"(,"ms":)", step.duration.count(), "}");
        });
        put("]");
    }

    template <typename Items, typename Write>
    void each(const Items& items, Write write) {
        const char* separator = "";
        for (const auto& item : items) {
            piece(separator);
            separator = ",";
            write(item);
        }
    }

    /// A literal is JSON already, and anything else is a value.
    template <typename... Pieces>
    void put(const Pieces&... pieces) {
        (piece(pieces), ...);
    }

    void piece(const char* syntax) {
        const std::string_view text{syntax};
        size_.values += std::count_if(text.begin(), text.end(), [](char c) {
            return c == ',' || c == '[' || c == '{' || c == '\n';
        });
        emit(text);
    }

    void piece(const std::string& text) {
        emit(json(text).dump(-1, ' ', false, json::error_handler_t::replace));
    }

    void piece(bool flag) { emit(flag ? "true" : "false"); }

    template <std::integral Integer>
    void piece(Integer number) {
        emit(std::to_string(number));
    }

    /// JSON has no NaN or infinity, and among options a string would be taken for text.
    void piece(double number) {
        if (std::isfinite(number)) {
            emit(json(number).dump());
        } else {
            put(R"({"number":")", std::isnan(number) ? "nan" : number < 0 ? "-inf" : "inf", "\"}");
        }
    }

    void piece(const Frame& frame) {
        if (sink_ != nullptr) {
            emit('"' + to_base64(frame) + '"');
        } else {
            size_.bytes += (frame.size() + 2) / 3 * 4 + 2;
        }
    }

    void emit(std::string_view text) {
        size_.bytes += text.size();
        if (sink_ != nullptr) {
            check_limits(size_);
            (*sink_)(text);
        }
    }

    const Sink* sink_;
    SavedSize size_;
};

/// The comma before an entry.
constexpr SavedSize separator{.bytes = 1, .values = 1};

}  // namespace

void write_state(const State& state, const Sink& write) {
    Writer{&write}.state(state);
}

SavedSize saved_size(const Request& request) {
    Writer writer;
    SavedLayer longest{.shown_at = milliseconds::min()};
    if (std::holds_alternative<TimerRequest>(request.content)) {
        longest.paused_at = milliseconds::min();
    }
    writer.layer(request, longest);
    return writer.size() += separator;
}

SavedSize saved_size(const std::string& name, const DisplayState& display) {
    Writer writer;
    writer.display(name, {.brightness = max_brightness, .power = false});
    SavedSize size = writer.size() += separator;
    for (const SavedLayer& layer : display.layers) {
        size += saved_size(*layer.request);
    }
    return size;
}

}  // namespace aipled
