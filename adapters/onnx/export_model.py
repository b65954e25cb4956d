"""Exports a Hugging Face masked language model to the folder that `chorda tune-prompt` reads.

    pip install torch transformers onnx onnxscript
    python3 export_model.py distilbert/distilbert-base-uncased distilbert

The folder gets model.onnx (embeddings, attention mask and mask positions to the vocabulary's logits), embeddings.f32
(the word embeddings, little-endian, a row for each token), tokenizer.json and model.json.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import torch
from transformers import AutoModelForMaskedLM, AutoTokenizer

# Newer exporters write versions of the file format that ONNX Runtime may not read yet.
IR_VERSION = 10
OPSET = 18


class AtMask(torch.nn.Module):
    """The model from its word embeddings on. The vocabulary's head, which is costly, sees only the mask's position."""

    def __init__(self, model: Any) -> None:
        super().__init__()
        self.model = model

    def forward(self, inputs_embeds: Any, attention_mask: Any, mask_positions: Any) -> Any:
        def keep_mask(_module: Any, _inputs: Any, output: Any) -> Any:
            hidden = output.last_hidden_state
            output.last_hidden_state = hidden.gather(1, mask_positions[:, None, None].expand(-1, 1, hidden.shape[2]))
            return output

        with self.model.base_model.register_forward_hook(keep_mask):
            return self.model(inputs_embeds=inputs_embeds, attention_mask=attention_mask).logits[:, 0]


def reference(model: Any, tokenizer: Any) -> dict[str, Any]:
    """The original model's highest logits for one sentence. Chorda checks its own against them when it loads."""
    text = f"The ferry was late again, and the crossing was {tokenizer.mask_token}."
    encoded = tokenizer(text, return_tensors="pt")
    position = encoded["input_ids"][0].tolist().index(tokenizer.mask_token_id)
    top = model(**encoded).logits[0, position].topk(10)
    return {"text": text, "tokens": top.indices.tolist(), "logits": top.values.tolist()}


def export(name: str, folder: Path) -> None:
    tokenizer = AutoTokenizer.from_pretrained(name)
    model, loading = AutoModelForMaskedLM.from_pretrained(name, attn_implementation="eager", output_loading_info=True)
    # Transformers fills absent weights with random numbers, and the reference logits would then agree with nonsense.
    if loading["missing_keys"]:
        sys.exit(
            f"{name} has no masked-language head (it lacks {min(loading['missing_keys'])}); "
            "export a base model, and not one that was made for embeddings or for one task"
        )
    model = model.float().eval()
    table = model.get_input_embeddings().weight.detach()
    folder.mkdir(parents=True, exist_ok=True)
    table.numpy().astype("<f4").tofile(folder / "embeddings.f32")
    tokenizer.backend_tokenizer.save(str(folder / "tokenizer.json"))

    batch, length = torch.export.Dim("batch"), torch.export.Dim("length", max=model.config.max_position_embeddings - 2)
    program = torch.onnx.export(
        AtMask(model).eval(),
        (torch.zeros(2, 7, table.shape[1]), torch.ones(2, 7, dtype=torch.int64), torch.tensor([3, 4])),
        input_names=["inputs_embeds", "attention_mask", "mask_positions"],
        output_names=["logits"],
        dynamic_shapes=({0: batch, 1: length}, {0: batch, 1: length}, {0: batch}),
        opset_version=OPSET,
        dynamo=True,
    )
    assert program is not None
    program.model.ir_version = IR_VERSION
    program.save(folder / "model.onnx", external_data=True)

    description = {
        "format": 1,
        "name": name,
        "width": table.shape[1],
        "max_tokens": min(tokenizer.model_max_length, model.config.max_position_embeddings),
        "mask_token": tokenizer.mask_token,
        "mask_id": tokenizer.mask_token_id,
        "unknown_id": tokenizer.unk_token_id,
        "embedding_deviation": table.std().item(),
        "reference": reference(model, tokenizer),
    }
    (folder / "model.json").write_text(json.dumps(description, indent=2) + "\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description="Export a masked language model for chorda tune-prompt.")
    parser.add_argument("model", help="a name on the Hugging Face hub, or a folder that holds the model")
    parser.add_argument("folder", type=Path, help="where to write")
    arguments = parser.parse_args()
    with torch.no_grad():
        export(arguments.model, arguments.folder)


if __name__ == "__main__":
    main()
