/** Reads QR codes with jsQR: iPhones, and Android without Google's services, have no BarcodeDetector. */
import jsQR from "jsqr";
import { Camera } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../../design";
import { buzz } from "../device/attention";
import { drawFrame, drawScaled } from "../device/photos";
import { Screen } from "../shell/Screen";
import { t } from "../text";
import { followLink } from "./links";

const FRAME_PX = 640;
const PHOTO_PX = 1_200;
const FRAME_EVERY_MS = 150;

function codeIn(context: CanvasRenderingContext2D): string | undefined {
  const { data, width, height } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  return jsQR(data, width, height, { inversionAttempts: "dontInvert" })?.data || undefined;
}

/** Gives the function that turns the camera off again. */
function watchCamera(video: HTMLVideoElement, onCode: (code: string) => void, onFailure: () => void) {
  const stream = (async () =>
    navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } }))();
  stream.then((live) => {
    video.srcObject = live;
  }, onFailure);
  const frames = setInterval(() => {
    const code = video.videoWidth && codeIn(drawFrame(video, video.videoWidth, video.videoHeight, FRAME_PX));
    if (code) onCode(code);
  }, FRAME_EVERY_MS);
  return () => {
    clearInterval(frames);
    stream.then(
      (live) => live.getTracks().map((track) => track.stop()),
      () => {},
    );
  };
}

export default function ScanScreen() {
  const video = useRef<HTMLVideoElement>(null);
  const [hasCamera, setHasCamera] = useState(true);
  const [problem, setProblem] = useState<string>();

  function open(code: string | undefined) {
    const refusal = code ? followLink(code) : t("scan.noCode");
    if (!refusal) buzz(40);
    setProblem(refusal);
  }
  function readPhoto(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (file)
      drawScaled(file, PHOTO_PX)
        .then(codeIn, () => undefined)
        .then(open);
    input.value = "";
  }
  useEffect(
    () => (video.current ? watchCamera(video.current, open, () => setHasCamera(false)) : undefined),
    [],
  );

  return (
    <Screen title={t("scan.title")} back="/">
      {hasCamera ? (
        <div class="viewfinder">
          <video ref={video} autoplay muted playsInline aria-label={t("scan.help")} />
        </div>
      ) : (
        <Notice>{t("scan.noCamera")}</Notice>
      )}
      {problem ? <Notice tone="warning">{problem}</Notice> : hasCamera && <p>{t("scan.help")}</p>}
      <label class="button file">
        <Camera size={22} />
        {t("scan.photo")}
        <input type="file" accept="image/*" onChange={(event) => readPhoto(event.currentTarget)} />
      </label>
    </Screen>
  );
}
