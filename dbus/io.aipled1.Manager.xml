<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The daemon itself, at /io/aipled1. That object is also the ObjectManager of the displays. -->
  <interface name="io.aipled1.Manager">
    <!-- The daemon's version, such as "1.1.0". -->
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Whether the daemon has the right to run its wire threads at real-time priority. -->
    <property name="Realtime" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Whether every chip is simulated. -->
    <property name="Simulated" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The absolute path of the config. -->
    <property name="ConfigFile" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- For people: why brightness, power and persistent layers are not saved (there is no state
         folder, or the last failure). Empty while saving works. -->
    <property name="StateProblem" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>

    <!-- For people: which fonts could not be opened at the start, so that the built-in one stands in
         for them. Empty if there is none. -->
    <property name="FontProblem" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!-- The displays that the config no longer has, and whose brightness, power or layers are kept
         in case they come back: each name, and how many layers it has. -->
    <property name="KeptDisplays" type="a(su)" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!-- Drops what is kept for one of those. -->
    <method name="Forget">
      <arg name="display" type="s" direction="in"/>
    </method>
    <!-- Reads the config again. A bad one fails with io.aipled1.Error.InvalidConfig and
         "FILE:LINE: cause", and the old one keeps running. -->
    <method name="Reload"/>
  </interface>
</node>
