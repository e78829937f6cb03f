local signal = C.StringVector()
signal:push_back("$HOME/song.wav")
Editor:do_import(signal, Editing.ImportDistinctFiles, Editing.ImportAsTrack, ARDOUR.SrcQuality.SrcBest,
  ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
  Temporal.timepos_t(0), ARDOUR.PluginInfo(), ARDOUR.Track(), false)
local plugin = ARDOUR.LuaAPI.new_plugin(Session, "Widthpot Stereo", ARDOUR.PluginType.VST3, "")
assert(not plugin:isnil(), "the plugin is not listed")
Session:route_by_name("song"):add_processor_by_index(plugin, 0, nil, true)
Editor:access_action("Common", "show-mixer")
Editor:access_action("Common", "Save")
