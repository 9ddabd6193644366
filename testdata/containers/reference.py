#!/usr/bin/env python3
"""Asks ffprobe and MediaInfo about video files.

usage: reference.py FILE...                   print expected.jsonl: the values on which the tools do not differ
       reference.py --compare TECHMD FILE...  print where `TECHMD inspect` differs from either; exit 1 if from all that answer
"""
import json
import re
import subprocess
import sys
from fractions import Fraction

TOLERANCE = {"duration": (0.06, 0.01), "video.frame_rate": (0.01, 0), "video.aspect_ratio": (0, 0.01)}
CODECS = {
    "mpeg1video": "mpeg1", "mpeg2video": "mpeg2", "dvvideo": "dv", "rawvideo": "raw", "v210": "raw", "aac_latm": "aac",
    "pcm_alaw": "alaw", "pcm_mulaw": "mulaw", "s302m": "pcm",
    "AVC": "h264", "HEVC": "hevc", "MPEG-4 Visual": "mpeg4", "JPEG": "mjpeg", "DV": "dv", "FFV1": "ffv1", "ProRes": "prores",
    "VP8": "vp8", "VP9": "vp9", "AV1": "av1", "YUV": "raw", "RGB": "raw", "AAC": "aac", "AC-3": "ac3", "E-AC-3": "eac3",
    "FLAC": "flac", "ALAC": "alac", "Opus": "opus", "Vorbis": "vorbis",
}
CHROMA = re.compile(r"4[124][0124]")


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout


def fraction(text):
    terms = re.split("[:/]", text or "0/0")
    return float(Fraction(int(terms[0]), int(terms[1]))) if int(terms[1]) else None


def number(kind, text):
    return kind(text) if text and re.fullmatch(r"[0-9.]+", str(text)) else None


def ffprobe(path):
    report = json.loads(run("ffprobe", "-v", "fatal", "-of", "json", "-show_format", "-show_streams", path))
    facts = {"duration": number(float, report["format"].get("duration"))}
    for s in reversed(report["streams"]):  # so that the first of each kind stays
        name = s.get("codec_name", "")
        codec = CODECS.get(name) or re.sub(r"^(pcm|adpcm)_.*", r"\1", re.sub(r"^pcm_f.*", "pcm-float", name))
        if s["codec_type"] == "audio":
            exact = codec in ("pcm", "pcm-float", "flac", "alac")
            facts.update({
                "audio.codec": codec, "audio.sample_rate": number(int, s["sample_rate"]), "audio.channels": s["channels"],
                "audio.bits_per_sample": exact and (number(int, s.get("bits_per_raw_sample")) or s["bits_per_sample"]) or None,
                "audio.byte_order": {"le": "little", "be": "big"}.get(name[-2:]),
            })
        elif s["codec_type"] == "video":
            pixels, order = s.get("pix_fmt", ""), s.get("field_order")
            chroma, depth = CHROMA.search(pixels), re.search(r"(\d\d)[lb]e$", pixels)
            facts.update({
                "video.codec": codec, "video.width": s["width"], "video.height": s["height"],
                "video.frame_rate": fraction(s["r_frame_rate"]), "video.aspect_ratio": fraction(s.get("display_aspect_ratio")),
                "video.interlaced": order and order != "progressive",
                "video.field_order": order and {"t": "top-first", "b": "bottom-first"}.get(order[0]),
                "video.chroma": chroma and ":".join(chroma[0]),
                # ProRes states no depth; ffprobe gives its decoder's.
                "video.bit_depth": None if codec == "prores" or not pixels else int(depth[1]) if depth else 8,
                "video.color_primaries": s.get("color_primaries"), "video.color_transfer": s.get("color_transfer"),
                "video.timecode": s.get("tags", {}).get("timecode") or report["format"].get("tags", {}).get("timecode"),
                "video.profile": s.get("profile") if codec == "h264" else None,
            })
    return facts


def mediainfo(path):
    facts = {}
    for t in reversed(json.loads(run("mediainfo", "--Output=JSON", path))["media"]["track"]):
        if t["@type"] == "General":
            facts["duration"] = number(float, t.get("Duration"))
        elif t["@type"] == "Audio":
            exact = t.get("Format") in ("PCM", "FLAC", "ALAC")
            facts.update({
                "audio.codec": CODECS.get(t.get("Format")), "audio.sample_rate": number(int, t.get("SamplingRate")),
                "audio.channels": number(int, t.get("Channels")), "audio.bits_per_sample": number(int, exact and t.get("BitDepth")),
            })
        elif t["@type"] == "Video":
            scan = t.get("ScanType")
            facts.update({
                "video.codec": CODECS.get(t.get("Format")), "video.width": number(int, t.get("Width")), "video.height": number(int, t.get("Height")),
                "video.frame_rate": number(float, t.get("FrameRate")), "video.aspect_ratio": number(float, t.get("DisplayAspectRatio")),
                "video.interlaced": scan and scan != "Progressive",
                "video.field_order": {"TFF": "top-first", "BFF": "bottom-first"}.get(t.get("ScanOrder")),
                "video.chroma": t.get("ChromaSubsampling", "")[:5] or None, "video.bit_depth": number(int, t.get("BitDepth")),
            })
    return facts


def agree(key, a, b):
    if key in TOLERANCE and a is not None and b is not None:
        absolute, relative = TOLERANCE[key]
        return abs(a - b) <= max(absolute, relative * a)
    return a == b


def answers(path):
    tools = {"ffprobe": ffprobe(path), "mediainfo": mediainfo(path)}
    for key in sorted(set().union(*tools.values())):
        if given := {tool: facts[key] for tool, facts in tools.items() if facts.get(key) is not None}:
            yield key, given


def expected(paths):
    for path in paths:
        row = {"path": path, "status": "ok"}
        for key, given in answers(path):
            first, *others = given.values()
            if all(agree(key, first, other) for other in others):
                group, _, name = key.rpartition(".")
                (row.setdefault(group, {}) if group else row)[name] = round(first, 4) if isinstance(first, float) else first
        print(json.dumps(row, separators=(",", ":")))


def compare(binary, paths):
    records = {r["path"]: r for r in map(json.loads, run(binary, "inspect", "--json", *paths).splitlines())}
    counts = dict.fromkeys(("agree", "split", "left out", "differ"), 0)
    for path in paths:
        record = records[path]
        if record.get("problems"):
            print(f"{path}: {record['status']}: {record['problems']}")
            counts["differ"] += record["status"] != "ok"
        for key, given in answers(path):
            group, _, name = key.rpartition(".")
            got = (record.get(group, {}) if group else record).get(name)
            matches = [agree(key, value, got) for value in given.values()]
            verdict = "agree" if all(matches) else "split" if any(matches) else "left out" if got is None else "differ"
            counts[verdict] += 1
            if verdict != "agree":
                print(f"{verdict}: {path}: {key}: {got!r}, against {given}")
    print(len(paths), "files;", ", ".join(f"{n} {verdict}" for verdict, n in counts.items()))
    sys.exit(counts["differ"] > 0)


if sys.argv[1] == "--compare":
    compare(sys.argv[2], sys.argv[3:])
else:
    expected(sys.argv[1:])
