<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- One display, at /io/aipled1/displays/NAME with "-" written "_". Each Show method replaces one
       layer and returns at once. All take the options layer, priority, ttl, tie, persist, once,
       turn, blink, x, y, width and height; the manual's page "Content and layers" (content.md) describes
       these and the others. A refused call changes nothing. -->
  <interface name="io.aipled1.Display">
    <!-- The name in the config. -->
    <property name="Name" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Such as "aip1616". -->
    <property name="Chip" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- "segment" or "matrix". -->
    <property name="Kind" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- In digits or pixels. -->
    <property name="Width" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- In pixels; 1 on digits. -->
    <property name="Height" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- How many levels one LED has: 2 or 256. -->
    <property name="Levels" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The names of the indicator LEDs. -->
    <property name="Indicators" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- How many digits stand left of the indicator "colon"; 0 if there is none. -->
    <property name="ColonAfter" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- For each tile, how many GRID (or COM) and SEG outputs its chip drives. -->
    <property name="Outputs" type="a(uu)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The ways in which the chip can divide its pins: GRID outputs, SEG outputs, and the line of
         config that selects the mode. The first is the default, and has no line. -->
    <property name="Modes" type="a(uus)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- What holds for the chip, so that a client need not know it by name; more words may come.
         "any-kind": its board may be digits or a matrix. "needs-realtime": on its port it needs
         real-time priority. "slows-itself": the clock slows down for a module with capacitors.
         "takes-spidev": an SPI controller can drive it. -->
    <property name="Traits" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- "gpiod", "gpiomem", "serial" or "spidev"; with tiles, that of the first. -->
    <property name="Port" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The clock's ceiling; 19.2 on the AiP1652. -->
    <property name="MaxSpeedKhz" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The clock rate that recent writes reached; 0 before the first. -->
    <property name="SpeedKhz" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!-- Since its pins were last configured: "frames" sent, "refreshes" of the whole chip, "resends" after a
         missing ACK, a late bit or a checksum fault, "repairs" of a chip found wrong,
         "bad-key-reads", "outages", the times that Health became "absent", and
         "dropped-key-events", which came while the daemon was too busy to pass them on. -->
    <property name="Counters" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!-- "ok", "degraded" (it may not show the right picture, or keys fail) or "absent". -->
    <property name="Health" type="s" access="read"/>
    <!-- The cause and what to do, for people. -->
    <property name="HealthDetail" type="s" access="read"/>
    <!-- 0 is dark, 1 the dimmest step and 100 the brightest. A chip with 8 or 16 steps has the
         same one for several percentages. -->
    <property name="Brightness" type="u" access="readwrite"/>
    <!-- A display that is off takes content as usual and stays dark. -->
    <property name="Power" type="b" access="readwrite"/>

    <!-- Options: align, scroll, speed, repeat, font. -->
    <method name="ShowText">
      <arg name="text" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Options: align, decimals, zero-pad, hex, unit, scale, no-value, font. -->
    <method name="ShowNumber">
      <arg name="value" type="d" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- The time in a strftime format; an empty one is "%H:%M". Options: zone, locale, pm,
         blink-colon, align, font. -->
    <method name="ShowClock">
      <arg name="format" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Counts down from the duration, or with the option up from 0 to it (without end if it is 0).
         Options: up, blink-colon, align, font. -->
    <method name="ShowTimer">
      <arg name="milliseconds" type="t" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- A level from 0 to 100; one beyond that shows as empty or full. Options: direction,
         scale. -->
    <method name="ShowBar">
      <arg name="percent" type="d" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- One byte a digit (bit 0 is segment a, bit 7 the dot) or a pixel (row by row, linear duty),
         for the layer's region. -->
    <method name="ShowFrame">
      <arg name="frame" type="ay" direction="in">
        <annotation name="org.gtk.GDBus.C.ForceGVariant" value="true"/>
      </arg>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Frames, each with its time in milliseconds. Option: repeat. -->
    <method name="ShowAnimation">
      <arg name="frames" type="a(ayt)" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Sets a named LED "on", "off" or to "blink", in the layer "indicator-NAME" unless the
         options name another. It takes no region. -->
    <method name="ShowIndicator">
      <arg name="name" type="s" direction="in"/>
      <arg name="state" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Removes the layer that the option layer names (default "main"), or every one with all. -->
    <method name="Clear">
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Works on the timer in the layer that the option layer names (default "main"). The action is
         "pause", "resume", "toggle", or "add", which alone uses the milliseconds. -->
    <method name="ControlTimer">
      <arg name="action" type="s" direction="in"/>
      <arg name="milliseconds" type="t" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>
    <!-- Adds to Brightness, which stays within 1 to 100. -->
    <method name="AdjustBrightness">
      <arg name="change" type="i" direction="in"/>
    </method>
    <!-- Turns Power over. -->
    <method name="TogglePower"/>
    <!-- Sets Brightness at once, and lets the LEDs get there over the given time, of at most a day.
         -->
    <method name="FadeBrightness">
      <arg name="percent" type="u" direction="in"/>
      <arg name="milliseconds" type="t" direction="in"/>
    </method>

    <!-- Lights just these LEDs of one tile, each a GRID and a SEG (all three from 1), whatever the
         wiring keys and the layers say. It ends with an empty list, or when the caller leaves the
         bus. -->
    <method name="Identify">
      <arg name="tile" type="u" direction="in"/>
      <arg name="leds" type="a(uu)" direction="in"/>
    </method>

    <!-- Returns once every change accepted before it has gone out or been superseded. Otherwise it
         fails within 2 s with io.aipled1.Error.Unavailable; the content is kept, and shows when the
         chip is back. -->
    <method name="Sync"/>

    <!-- The picture that the layers make now, whatever Power and Brightness are. -->
    <method name="GetFrame">
      <arg name="frame" type="ay" direction="out">
        <annotation name="org.gtk.GDBus.C.ForceGVariant" value="true"/>
      </arg>
    </method>

    <!-- The indicators that are lit in that picture. -->
    <method name="GetLitIndicators">
      <arg name="lit" type="as" direction="out"/>
    </method>

    <!-- The layers, topmost first: name (s), content (s), priority (i), x, y, width and height (u),
         owner (s, a bus name or empty), and tie, persist, once, paused and visible (b). Only where
         they apply: ttl and time-left (t, the milliseconds until it expires, and until its timer or
         its passes are over), and for people a warning (s). Saved layers that do not fit the
         display come last, with the reason in dormant (s). -->
    <method name="GetLayers">
      <arg name="layers" type="aa{sv}" direction="out"/>
    </method>

    <!-- The timer in this layer has reached its end. The owner is the unique bus name of the caller
         that showed it, or empty after a restart of the daemon. -->
    <signal name="TimerEnded">
      <arg name="layer" type="s"/>
      <arg name="owner" type="s"/>
    </signal>
    <!-- The change is "shown" (also in place of older content), "finished" (its timer or its passes
         are over; with once it has then gone), "expired" or "removed". The owner is that of the
         layer, as in TimerEnded. -->
    <signal name="LayerChanged">
      <arg name="layer" type="s"/>
      <arg name="change" type="s"/>
      <arg name="owner" type="s"/>
    </signal>
  </interface>
</node>
