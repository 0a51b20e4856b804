"""A buttress-dam case, and the combinations of keys that make no sense."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar

from pydantic import Field

from danmen.mechanics.calculator import KN_PER_TF
from danmen.mechanics.terms import ceil
from danmen.model.case import AnyLookup, Case, Preset, Refusal, exact_only, is_open
from danmen.model.keys import UNCONFIRMED, Key
from danmen.structures.buttress.case import keys
from danmen.structures.buttress.case.keys import PAPER, SCHEMES
from danmen.structures.buttress.survey import Survey
from danmen.text import Text

_IN_TONNE_FORCE = {
    "materials.concrete": Preset(2.5, PAPER),
    "materials.water": Preset(1.0, PAPER),
    "materials.modulus": Preset(1.4e6, PAPER),
    "materials.allowable_compression": Preset(300.0, PAPER),
    "materials.allowable_steel": Preset(12_000.0, PAPER),
    "materials.allowable_shear": Preset(45.0, UNCONFIRMED),
    "materials.allowable_tension": Preset(22.0, UNCONFIRMED),
    "materials.silt": Preset(1.0, UNCONFIRMED),
}
_SURVEYED = Text("From the survey", "基礎岩盤線から算出")


class ButtressCase(Case):
    section: Annotated[keys.Section, Key("Dimensions", "寸法")]
    shape: Annotated[keys.Shape, Key("Shape", "形状")] = Field(default_factory=keys.Shape)
    loads: Annotated[keys.Loads, Key("Loads", "荷重")] = Field(default_factory=keys.Loads)
    materials: Annotated[keys.Materials, Key("Materials", "材料")] = Field(default_factory=keys.Materials)
    foundation: Annotated[keys.Foundation | None, Key("Foundation", "基礎岩盤")] = None
    rules: Annotated[keys.Rules, Key("Rules", "照査条件")] = Field(default_factory=keys.Rules)

    valley: Annotated[keys.Bedrock | None, Key("Valley", "谷の形状")] = None

    _elsewhere: ClassVar[Mapping[str, str]] = {"upstream_slope": "shape.upstream_slope"}

    @property
    def survey(self) -> Survey | None:
        return Survey(self.valley.points, self.section.height) if self.valley else None

    @property
    def crest_length(self) -> float | None:
        return survey.crest_length if (survey := self.survey) else self.section.crest_length

    @property
    def schemes(self) -> list[str]:
        chosen = self.section.scheme
        return [
            each
            for each in SCHEMES
            if chosen is None or each in (chosen if isinstance(chosen, list) else [chosen])
        ]

    def _presets(self) -> Mapping[str, Preset]:
        scale = 1.0 if self.units == "tf" else KN_PER_TF
        presets = {key: each._replace(value=each.value * scale) for key, each in _IN_TONNE_FORCE.items()}
        if self.valley and not any(each.when for each in self._survey_refusals()):
            presets["section.crest_length"] = Preset(self.crest_length, _SURVEYED)
        return presets

    def _survey_refusals(self) -> Iterator[Refusal]:
        assert self.valley
        distances = [x for x, _ in self.valley.points]
        cause = Text("needs three points or more, from bank to bank", "両岸にわたる 3 点以上が必要です")
        yield Refusal(len(distances) < 3, "valley.points", cause)
        cause = Text("the line doubles back", "岩盤線が折り返しています")
        yield Refusal(distances != sorted(distances), "valley.points", cause)
        survey = Survey(self.valley.points, self.section.height)
        cause = Text(
            "the survey ends below the crest; extend it up both banks",
            "測量範囲の端が堤頂の高さに届きません。両岸をさらに高い位置まで入力してください",
        )
        yield Refusal(not survey.reaches_crest, "valley.points", cause)
        cause = Text("the crest must be from 5 to 3000 m long", "堤頂長が 5～3000 m の範囲にありません")
        yield Refusal(not 5 <= survey.crest_length <= 3000, "valley.points", cause)

    def _refusals(self, value: AnyLookup) -> Iterator[Refusal]:
        yield exact_only(self)
        section = self.section
        if self.valley:
            yield from self._survey_refusals()
            cause = Text("follows from [valley]; leave it out", "[valley] から求めるため、省略してください")
            yield Refusal(section.crest_length is not None, "section.crest_length", cause)
        cause = Text("is deeper than the dam is high", "堤高を超えています")
        yield Refusal((self.loads.silt_depth or 0.0) > section.height, "loads.silt_depth", cause)
        yield Refusal(
            is_open(self.shape.upstream_slope) and self.foundation is None,
            "foundation",
            Text(
                "is required while shape.upstream_slope is open: only stability along the stream limits it",
                "shape.upstream_slope を探索する場合は必要です。勾配は上下流方向の安定で決まるためです",
            ),
        )
        proportions_open = is_open(section.spacing) or is_open(section.thickness_factor)
        yield Refusal(
            proportions_open and self.foundation is None,
            "foundation",
            Text(
                "friction and allowable_bearing are required while section.spacing or section.thickness_factor is open: "
                "on the earthquake checks alone, the search would widen the bays and thin the buttresses without end",
                "section.spacing か section.thickness_factor を探索する場合は friction と allowable_bearing が必要です。"
                "地震時の照査だけでは、支壁間隔が際限なく広がり、支壁が薄くなるためです",
            ),
        )
        yield Refusal(
            self.crest_length is None and (is_open(section.spacing) or is_open(section.bays)),
            "section.crest_length",
            Text(
                "is required unless spacing and bays are both fixed",
                "支壁間隔と径間数の両方を固定しない場合は必要です",
            ),
        )
        length, spacing, bays = self.crest_length, section.spacing, section.bays
        if (
            length
            and isinstance(spacing, float)
            and isinstance(bays, float)
            and "rigid-blocks" not in self.schemes
        ):
            cause = Text(
                "{:g} bays of {:g} m do not make the crest length of {:g} m",
                "{:g} 径間 × {:g} m は堤頂長 {:g} m と合いません",
            )
            yield Refusal(ceil(length / spacing) != bays, "section.bays", cause.format(bays, spacing, length))
        cause = Text(
            "holds for one set of proportions; leave it out while the spacing or thickness is open",
            "特定の形状に対する値です。支壁間隔や厚さを探索する場合は省略してください",
        )
        proportions_open = proportions_open or is_open(self.shape.upstream_slope)
        for key in ("loads.weight_ratio", "loads.deck_share"):
            yield Refusal(proportions_open and value(key) is not None, key, cause)
