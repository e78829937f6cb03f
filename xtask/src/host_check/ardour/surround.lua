local signal = C.StringVector()
signal:push_back("$HOME/$BED")
Editor:do_import(signal, Editing.ImportDistinctFiles, Editing.ImportAsTrack, ARDOUR.SrcQuality.SrcBest,
  ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
  Temporal.timepos_t(0), ARDOUR.PluginInfo(), ARDOUR.Track(), false)
for route in Session:get_routes():iter() do
  route:panner_shell():set_bypassed(true)
end
local plugin = ARDOUR.LuaAPI.new_plugin(Session, "Widthpot Surround", ARDOUR.PluginType.VST3, "")
assert(not plugin:isnil(), "the plugin is not listed")
Session:master_out():add_processor_by_index(plugin, 0, nil, true)
Editor:access_action("Common", "show-mixer")
Editor:access_action("Common", "Save")
