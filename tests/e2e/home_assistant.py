"""Home Assistant's side, from its MQTT integration's schemas. It is stricter: it drops no unknown key."""

import json

import jinja2
import jsonschema


def strict(required, **properties):
    return {"type": "object", "required": required, "properties": properties, "additionalProperties": False}


def some(item):
    return {"type": "array", "minItems": 1, "uniqueItems": True, "items": item}


def one_of(*words):
    return {"enum": list(words)}


TEXT = {"type": "string", "minLength": 1}
TOPIC = {"type": "string", "pattern": "^[^+#\\x00-\\x1f]+$"}
FLAG = {"type": "boolean"}
ENTITY = {"platform": TEXT, "unique_id": TEXT, "name": {"anyOf": [TEXT, {"type": "null"}]},
          "entity_category": one_of("diagnostic"), "json_attributes_topic": TOPIC, "json_attributes_template": TEXT}
PLATFORMS = {
    "light": strict(["command_topic", "schema"], **ENTITY, command_topic=TOPIC, state_topic=TOPIC, schema=one_of("json"),
                    supported_color_modes=one_of(["brightness"], ["onoff"]), flash=FLAG, transition=FLAG,
                    brightness_scale={"type": "integer", "minimum": 1}),
    "text": strict(["command_topic"], **ENTITY, command_topic=TOPIC, state_topic=TOPIC, value_template=TEXT),
    "notify": strict(["command_topic"], **ENTITY, command_topic=TOPIC),
    "binary_sensor": strict(["state_topic"], **ENTITY, state_topic=TOPIC, value_template=TEXT,
                            device_class=one_of("problem", "connectivity")),
    "event": strict(["state_topic", "event_types"], **ENTITY, state_topic=TOPIC, event_types=some(TEXT),
                    device_class=one_of("button", "doorbell", "motion")),
}
DEVICE = strict(
    ["device", "origin", "components"],
    device=strict(["identifiers", "name"], identifiers=some(TEXT), name=TEXT, model=TEXT, manufacturer=TEXT),
    origin=strict(["name"], name=TEXT, sw_version=TEXT),
    availability_topic=TOPIC,
    components={"type": "object", "minProperties": 1, "propertyNames": {"pattern": "^[a-zA-Z0-9_-]+$"},
                "additionalProperties": {"required": ["platform"], "properties": {"platform": one_of(*PLATFORMS)}}})
DISCOVERY_TOPIC = {"pattern": "^homeassistant/device/([a-zA-Z0-9_-]+/)?[a-zA-Z0-9_-]+/config$"}
TEMPLATES = jinja2.Environment(undefined=jinja2.StrictUndefined)


def check(topic, payload):
    jsonschema.validate(topic, DISCOVERY_TOPIC)
    device = json.loads(payload)
    jsonschema.validate(device, DEVICE)
    for entity in device["components"].values():
        # A platform alone removes the entity.
        if len(entity) > 1:
            jsonschema.validate(entity, {"allOf": [PLATFORMS[entity["platform"]], {"required": ["unique_id"]}]})
    return device


class HomeAssistant:
    """Knows no topic but those that discovery gives. An entity is called "DEVICE/ITS NAME"."""

    def __init__(self, broker):
        self.broker = broker
        self.heard = broker.listen()
        self.devices = {}
        self.read = 0

    def entities(self):
        for topic, payload in self.heard.heard[self.read:]:
            self.read += 1
            if topic.startswith("homeassistant/device/"):
                self.discover(topic, payload)
        entities = [entity for device in self.devices.values() for entity in device.values()]
        assert len({entity["unique_id"] for entity in entities}) == len(entities)
        return {entity["title"]: entity for entity in entities}

    def discover(self, topic, payload):
        if not payload:
            self.devices.pop(topic, None)
            return
        device = check(topic, payload)
        # An entity that a newer message only leaves out stays.
        known = self.devices.setdefault(topic, {})
        for key, entity in device["components"].items():
            if len(entity) == 1:
                known.pop(key, None)
            else:
                known[key] = entity | {"title": f"{device['device']['name']}/{entity['name'] or ''}",
                                       "availability_topic": device["availability_topic"]}

    def rendered(self, entity, topic, template):
        payload = self.heard.last(entity[topic])
        template = TEMPLATES.from_string(entity[template])
        return payload and template.render(value=payload, value_json=json.loads(payload)).strip()

    def state(self, name):
        entity = self.entities().get(name)
        if not entity or self.heard.last(entity["availability_topic"]) != "online":
            return "unavailable"
        if entity["platform"] == "light":
            state = json.loads(self.heard.last(entity["state_topic"]))
            assert state["color_mode"] in entity["supported_color_modes"]
            return round(100 * state["brightness"] / entity["brightness_scale"]) if state["state"] == "ON" else state["state"]
        if entity["platform"] == "event":
            types = [json.loads(payload)["event_type"] for payload in self.heard.all(entity["state_topic"])]
            assert set(types) <= set(entity["event_types"])
            return types
        state = self.rendered(entity, "state_topic", "value_template")
        assert len(state) <= 255
        return state

    def attributes(self, name):
        return json.loads(self.rendered(self.entities()[name], "json_attributes_topic", "json_attributes_template"))

    def command(self, name, payload):
        self.broker.publish(self.entities()[name]["command_topic"], payload)
