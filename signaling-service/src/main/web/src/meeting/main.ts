import { drawIcons } from "../ui/icons";
import { Devices } from "./devices/devices";
import { Meeting } from "./meeting";
import { mountHeader } from "./views/header";
import { mountJoinForm } from "./views/join-form";
import { mountModeration } from "./views/moderation";
import { mountPeople } from "./views/people";
import { mountPreview } from "./views/preview";
import { mountSettings } from "./views/settings";
import { Slides } from "./views/slides";
import { mountStage } from "./views/stage";
import { mountToolbar } from "./views/toolbar";

const devices = new Devices();
const meeting = new Meeting(devices);

drawIcons();
mountStage(meeting, devices);
mountHeader(meeting);
mountToolbar(meeting, devices);
mountPeople(meeting);
mountModeration(meeting);
mountSettings(meeting, devices);
new Slides(meeting).mount();
mountPreview(meeting, devices);
mountJoinForm(meeting);
devices.start();
